using System.Xml.Linq;
using FrrGrid.Evaluation;
using static FrrGrid.Formats.Reports.Drawing.Svg;

namespace FrrGrid.Formats.Charts;

/// <summary>
/// An evaluation as SVG: delivery, stretch and load side by side, as curves over the rates, or as bars for one rate.
/// </summary>
internal sealed class EvaluationChart
{
    private const int PanelWidth = 340;
    private const int PlotWidth = 270;
    private const int PlotHeight = 240;
    private const int Left = 54;
    private const int Top = 80;
    private const int Bottom = Top + PlotHeight;
    private const int LegendRow = 20;
    private const int LongestName = 44;
    private const string Ink = "#333333";
    private const string BoundDashes = "5 4";

    // Okabe and Ito's colours, which the colour-blind can tell apart. Markers differ too, for print.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
    private static readonly string[] Markers =
    [
        "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0", "m-3 -3h6v6h-6z", "m0 -4.5l4 7.5h-8z",
        "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z", "m0 4.5l4 -7.5h-8z",
    ];

    private readonly EvaluationReport _report;
    private readonly SchemeResult[][] _series;
    private readonly XElement _svg;

    private EvaluationChart(EvaluationReport report)
    {
        _report = report;
        _series = [.. report.Results.GroupBy(result => result.Scheme)
            .Select(series => series.OrderBy(result => result.Rate).ToArray())];
        var legend = LegendPlaces([.. _series.Select(series => series[0].Scheme), "still connected"]).ToArray();
        var (width, height) = (3 * PanelWidth, legend[^1].Y + LegendRow);
        _svg = Element(
            "svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"),
            ("font-family", "system-ui, sans-serif"), ("font-size", 12), ("fill", Ink));
        Add("title").Value = Legal(report.Title);
        Add("rect", ("width", width), ("height", height), ("fill", "white"));
        Text(16, 26, report.Title, "start").Add(new XAttribute("font-size", 16), new XAttribute("font-weight", "bold"));
        Panel(0, "Delivered (%), with 95% interval", result => 100 * result.Delivered);
        Panel(1, "Stretch (mean extra hops)", result => result.Stretch);
        Panel(2, "Load (packets on the busiest link)", result => result.Load);
        Legend(legend);
    }

    private bool HasCurves => _series[0].Length > 1;

    public static void Write(EvaluationReport report, Stream stream) => Save(new EvaluationChart(report)._svg, stream);

    private static string Colour(int series) => Colours[series % Colours.Length];

    /// <summary>Names in rows, allowing 8 pixels for a letter.</summary>
    private static IEnumerable<(string Name, int X, int Y)> LegendPlaces(string[] names)
    {
        var (x, y) = (Left, Bottom + 58);
        foreach (var name in names.Select(name => name.Length > LongestName ? $"…{name[^LongestName..]}" : name))
        {
            var width = 48 + (8 * name.Length);
            (x, y) = x + width > 3 * PanelWidth ? (Left, y + LegendRow) : (x, y);
            yield return (name, x, y);
            x += width;
        }
    }

    /// <summary>Round numbers that span the range.</summary>
    private static double[] Ticks(double low, double high, double leastStep = 0)
    {
        var rough = Math.Max(leastStep, (high > low ? high - low : 1) / 6);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var (first, last) = (Math.Floor((low / step) + 1e-9), Math.Ceiling((high / step) - 1e-9));
        return [.. Enumerable.Range(0, Math.Max(2, (int)(last - first) + 1)).Select(index => (first + index) * step)];
    }

    private void Panel(int number, string heading, Func<SchemeResult, double?> read)
    {
        var (left, isDelivery) = ((number * PanelWidth) + Left, number == 0);

        // Bars must start at 0. Curves of delivery start where they differ.
        var ys = isDelivery
            ? Ticks(HasCurves ? Math.Min(99, 100 * _report.Results.Min(result => result.Interval.Low)) : 0, 100)
            : Ticks(0, _report.Results.Max(read) ?? 0);
        var xs = Ticks(_series[0][0].Rate, _series[0][^1].Rate, _report.RateName == "rate" ? 0 : 1);
        Text(left - 38, Top - 26, heading, "start").Add(new XAttribute("font-weight", "bold"));
        Text(left + (PlotWidth / 2), Bottom + (HasCurves ? 34 : 20),
            HasCurves ? _report.RateName : $"{_report.RateName}: {_series[0][0].Rate}");
        foreach (var tick in ys)
        {
            Add("path", ("d", $"M{left} {Y(tick)}h{PlotWidth}"), ("stroke", "#dddddd"));
            Text(left - 6, Y(tick) + 4, $"{tick:G6}", "end");
        }

        Array.ForEach(HasCurves ? xs : [], tick => Text(X(tick), Bottom + 17, $"{tick:G6}"));
        foreach (var (index, series) in _series.Index())
        {
            if (HasCurves)
            {
                Curve(index, series);
            }
            else if (read(series[0]) is { } value)
            {
                Bar(index, series[0], value);
            }
        }

        if (isDelivery)
        {
            var bound = HasCurves
                ? Line(_series[0].Select(result => (X(result.Rate), Y(100 * result.Connected))))
                : $"M{left} {Y(100 * _series[0][0].Connected)}h{PlotWidth}";
            Add("path", ("d", bound), ("fill", "none"), ("stroke", Ink), ("stroke-dasharray", BoundDashes));
        }

        void Curve(int index, SchemeResult[] series)
        {
            if (isDelivery)
            {
                var band = series.Select(result => (X(result.Rate), Y(100 * result.Interval.High)))
                    .Concat(Enumerable.Reverse(series).Select(result => (X(result.Rate), Y(100 * result.Interval.Low))));
                Add("path", ("d", Line(band)), ("fill", Colour(index)), ("fill-opacity", "0.15"));
            }

            var points = series.Where(result => read(result) is not null)
                .Select(result => (X(result.Rate), Y(read(result)!.Value))).ToArray();
            Add("path", ("d", Line(points)), ("fill", "none"), ("stroke", Colour(index)), ("stroke-width", 2));
            Array.ForEach(points, point => Marker(index, point.Item1, point.Item2));
        }

        void Bar(int index, SchemeResult result, double value)
        {
            var slot = PlotWidth / _series.Length;
            var (middle, width) = (left + (slot * index) + (slot / 2), Math.Min(48, 3 * slot / 4));
            Add("rect", ("x", middle - (width / 2)), ("y", Y(value)), ("width", width),
                ("height", Math.Round(Bottom - Y(value), 1)), ("fill", Colour(index)));
            Text(middle, (isDelivery ? Top : Y(value)) - 6,
                isDelivery ? $"{Math.Floor(10 * value) / 10:0.0}" : $"{value:0.##}");
            if (isDelivery)
            {
                var (high, low) = (Y(100 * result.Interval.High), Y(100 * result.Interval.Low));
                Add("path", ("d", $"M{middle - 4} {high}h8m-4 0V{low}m-4 0h8"), ("fill", "none"), ("stroke", "#777777"));
            }
        }

        double X(double rate) => Math.Round(left + (PlotWidth * (rate - xs[0]) / (xs[^1] - xs[0])), 1);

        double Y(double value) => Math.Round(Bottom - (PlotHeight * (value - ys[0]) / (ys[^1] - ys[0])), 1);

        static string Line(IEnumerable<(double X, double Y)> points) =>
            string.Concat(points.Select((point, index) => $"{(index == 0 ? 'M' : 'L')}{point.X} {point.Y}"));
    }

    private void Legend((string Name, int X, int Y)[] places)
    {
        foreach (var (index, (name, x, y)) in places.Index())
        {
            var isBound = index == _series.Length;
            Add(
                "path", ("d", $"M{x} {y}h24"), ("stroke", isBound ? Ink : Colour(index)),
                ("stroke-width", isBound ? 1 : HasCurves ? 2 : 10), ("stroke-dasharray", isBound ? BoundDashes : "none"));
            if (HasCurves && !isBound)
            {
                Marker(index, x + 12, y);
            }

            Text(x + 32, y + 4, name, "start");
        }
    }

    private void Marker(int series, double x, double y) =>
        Add("path", ("d", $"M{x} {y}{Markers[series % Markers.Length]}"), ("fill", Colour(series)));

    private XElement Text(double x, double y, string text, string anchor = "middle")
    {
        var element = Add("text", ("x", x), ("y", Math.Round(y, 1)), ("text-anchor", anchor));
        element.Value = Legal(text);
        return element;
    }

    private XElement Add(string name, params (string Name, object Value)[] attributes)
    {
        var element = Element(name, attributes);
        _svg.Add(element);
        return element;
    }
}
