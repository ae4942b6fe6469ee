using System.Diagnostics;
using FrrGrid.Formats;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks;

/// <summary>The tool as a user runs it, from start to exit, for every destination, printing the JSON report.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private const string ForEachK = "Cogentco";

    private static readonly string[] Networks =
        ["zoo/gml/Geant2012", $"zoo/gml/{ForEachK}", "zoo/gml/Kdl", "backbone/eurasia", "backbone/world"];

    public string Name => "scale";

    public string Description => "[PLOT.svg]: time and memory against the network's size, and against k.";

    public async Task RunAsync(string[] arguments)
    {
        using var folder = new ScratchFolder();
        List<(int Nodes, Cost Synth, Cost Verify)> bySize = [];
        Console.WriteLine("| Network | Nodes | Links | `synth -k 1` | Tables file | `verify -k 2` |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (var file in Networks.Select(name => Prerequisite.Shared($"data/{name}.gml")))
        {
            var network = NetworkFile.Read(file);
            var tables = folder.PathOf($"{network.Name}.json");
            var synth = await MeasureAsync("synth", file, "-k", "1", "--out", tables);
            bySize.Add((network.Nodes.Count, synth, await MeasureAsync("verify", tables, "-k", "2")));
            Console.WriteLine(
                $"| {network.Name} | {network.Nodes.Count:N0} | {network.Links.Count:N0} | {synth} | " +
                $"{new FileInfo(tables).Length / 1e6:N1} MB | {bySize[^1].Verify} |");
        }

        List<(int K, Cost Verify)> byK = [];
        Console.WriteLine($"\n| k | `verify`, {ForEachK} |\n| --- | --- |");
        for (var k = 1; k <= 4; k++)
        {
            byK.Add((k, await MeasureAsync("verify", folder.PathOf($"{ForEachK}.json"), "-k", $"{k}")));
            Console.WriteLine($"| {k} | {byK[^1].Verify} |");
        }

        if (arguments is [var plot])
        {
            LogPlot.Save(
                plot,
                BySize("Seconds", cost => cost.Seconds),
                BySize("Peak memory, MB", cost => cost.Megabytes),
                ByK("Seconds", cost => cost.Seconds),
                ByK("Peak memory, MB", cost => cost.Megabytes));
        }

        LogPlot.Panel BySize(string title, Func<Cost, double> read) => new(
            title,
            "nodes",
            IsPlainX: false,
            new("synth -k 1", [.. bySize.Select(row => ((double)row.Nodes, read(row.Synth)))]),
            new("verify -k 2", [.. bySize.Select(row => ((double)row.Nodes, read(row.Verify)))]));

        LogPlot.Panel ByK(string title, Func<Cost, double> read) => new(
            title, "k", IsPlainX: true, [new($"verify, {ForEachK}", [.. byK.Select(row => ((double)row.K, read(row.Verify)))])]);
    }

    private static async Task<Cost> MeasureAsync(params string[] words)
    {
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [ProcessResult.FrrGrid, .. words, "--json"]) { RedirectStandardOutput = true })!;
        var printing = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        while (await Task.WhenAny(printing, Task.Delay(50)) != printing)
        {
            // The system forgets a process's peak when it exits.
            process.Refresh();
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
            }
        }

        await process.WaitForExitAsync();
        return process.ExitCode is 0 or 1
            ? new(Stopwatch.GetElapsedTime(start).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"frrgrid {string.Join(' ', words)} ended with {process.ExitCode}.");
    }

    private sealed record Cost(double Seconds, double Megabytes)
    {
        public override string ToString() => $"{Seconds:N1} s, {Megabytes:N0} MB";
    }
}
