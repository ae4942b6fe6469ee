using System.Xml.Linq;
using FrrGrid.Formats.Reports.Drawing;

namespace FrrGrid.Benchmarks;

/// <summary>Panels side by side as SVG. Both axes are logarithmic, unless a panel asks for a plain x axis.</summary>
internal static class LogPlot
{
    private const int PanelWidth = 250;
    private const int Width = 180;
    private const int Height = 200;
    private const int Left = 52;
    private const int Top = 56;

    private static readonly string[] Colours = ["#0072b2", "#d55e00"];

    public static void Save(string path, params Panel[] panels)
    {
        var (width, height) = (PanelWidth * panels.Length, Top + Height + 50);
        var svg = Svg.Element(
            "svg", ("viewBox", $"0 0 {width} {height}"), ("font-family", "system-ui, sans-serif"), ("font-size", 12));
        svg.Add(Svg.Element("rect", ("width", width), ("height", height), ("fill", "white")));
        svg.Add(panels.SelectMany((panel, index) => Draw(panel, (index * PanelWidth) + Left)));
        using var file = File.Create(path);
        Svg.Save(svg, file);
    }

    private static IEnumerable<XElement> Draw(Panel panel, int left)
    {
        var points = panel.Curves.SelectMany(curve => curve.Points).ToArray();
        var alongX = points.Select(point => point.X).Distinct().Order().ToArray();
        var xs = panel.IsPlainX ? alongX : Decades(alongX);
        var ys = Decades(points.Select(point => point.Y));
        yield return Text(left, 18, panel.Title, "start", "black");
        yield return Text(left + (Width / 2), Top + Height + 36, panel.XName, "middle", "#555555");
        foreach (var tick in xs)
        {
            yield return Text(X(tick), Top + Height + 17, $"{tick:#,0}", "middle", "#555555");
        }

        foreach (var tick in ys)
        {
            yield return Svg.Element("path", ("d", $"M{left} {Y(tick)}h{Width}"), ("stroke", "#dddddd"));
            yield return Text(left - 6, Y(tick) + 4, $"{tick:#,0.###}", "end", "#555555");
        }

        foreach (var (index, curve) in panel.Curves.Index())
        {
            var line = string.Join(' ', curve.Points.Select(point => $"{X(point.X)},{Y(point.Y)}"));
            yield return Text(left + (90 * index), 38, curve.Name, "start", Colours[index]);
            yield return Svg.Element(
                "polyline", ("points", line), ("fill", "none"), ("stroke", Colours[index]), ("stroke-width", 2));
            foreach (var (x, y) in curve.Points)
            {
                yield return Svg.Element("circle", ("cx", X(x)), ("cy", Y(y)), ("r", 3), ("fill", Colours[index]));
            }
        }

        double X(double x) => Math.Round(left + (Width * (panel.IsPlainX ? (x - xs[0]) / (xs[^1] - xs[0]) : Share(x, xs))), 1);

        double Y(double y) => Math.Round(Top + (Height * (1 - Share(y, ys))), 1);

        static double Share(double value, double[] ticks) => Math.Log(value / ticks[0]) / Math.Log(ticks[^1] / ticks[0]);
    }

    private static double[] Decades(IEnumerable<double> values)
    {
        var powers = values.Select(value => (int)Math.Floor(Math.Log10(value))).ToArray();
        return [.. Enumerable.Range(powers.Min(), powers.Max() - powers.Min() + 2).Select(power => Math.Pow(10, power))];
    }

    private static XElement Text(double x, double y, string text, string anchor, string colour)
    {
        var element = Svg.Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", colour));
        element.Value = text;
        return element;
    }

    public sealed record Curve(string Name, (double X, double Y)[] Points);

    public sealed record Panel(string Title, string XName, bool IsPlainX, params Curve[] Curves);
}
