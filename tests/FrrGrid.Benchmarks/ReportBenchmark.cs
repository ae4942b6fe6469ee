using System.Diagnostics;
using FrrGrid.Browser.Tests;
using FrrGrid.Testing;
using PuppeteerSharp;

namespace FrrGrid.Benchmarks;

internal sealed class ReportBenchmark : IBenchmark
{
    private const int Clicks = 40;

    /// <summary>From the click until the frame that shows its result has been painted.</summary>
    private const string TimeClick = """
        async (selector, index, shiftKey) => {
          const targets = document.querySelectorAll(selector);
          const start = performance.now();
          targets[index % targets.length].dispatchEvent(new MouseEvent('click', { bubbles: true, shiftKey }));
          do await new Promise(done => setTimeout(done)); while (document.getElementById('panel').ariaBusy === 'true');
          await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
          return performance.now() - start;
        }
        """;

    public string Name => "report";

    public string Description => "Size of the HTML report, and how fast it opens and answers a click.";

    public async Task RunAsync(string[] arguments)
    {
        using var folder = new ScratchFolder();
        await using var browser = await Chromium.LaunchAsync();
        Console.WriteLine("| Network | Destinations | Left out | File | Opens in | Choose a destination | Fail a link |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var name in arguments.Length > 0 ? arguments : ["Cogentco", "Kdl"])
        {
            var path = folder.PathOf($"{name}.html");
            var network = Prerequisite.Shared($"data/zoo/gml/{name}.gml");
            var run = await ProcessResult.OfFrrGridAsync("synth", network, "-k", "2", "--no-repair", "--report", path);
            Console.Error.Write(run.Error);
            await using var page = await browser.NewPageAsync();
            var start = Stopwatch.GetTimestamp();
            await page.GoToAsync(new Uri(path).AbsoluteUri);
            await page.WaitForSelectorAsync("#panel[aria-busy=false]");
            var opening = Stopwatch.GetElapsedTime(start);
            var counts = await page.EvaluateExpressionAsync<int[]>(
                "[report.destinations.length, report.destinations.filter(row => !row.detail).length]");
            Console.WriteLine(
                $"| {name} | {counts[0]} | {counts[1]} | {new FileInfo(path).Length / 1e6:0.00} MB | " +
                $"{opening.TotalSeconds:0.0} s | " +
                $"{await TimeClicksAsync(page, ".node")} | {await TimeClicksAsync(page, ".link")} |");
        }
    }

    private static async Task<string> TimeClicksAsync(IPage page, string selector)
    {
        var random = new SeededRandom(1);
        List<double> times = [];
        while (times.Count < Clicks)
        {
            times.Add(await page.EvaluateFunctionAsync<double>(TimeClick, selector, random.Next(100_000), true));
        }

        times.Sort();
        return $"{times[Clicks / 2]:0} ms, at worst {times[^1]:0}";
    }
}
