using System.Diagnostics;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks;

internal sealed class StartUpBenchmark : IBenchmark
{
    private const int Runs = 7;

    public string Name => "start-up";

    public string Description => "Small commands from start to exit. Give the path of an installed frrgrid to time that one.";

    public async Task RunAsync(string[] arguments)
    {
        using var folder = new ScratchFolder();
        var (network, tables) =
            (Path.Combine(Prerequisite.RepositoryRoot, "examples", "backbone.gml"), folder.PathOf("tables.json"));
        (string Title, string[] Words)[] commands =
        [
            ("`synth -k 2`", ["synth", network, "-k", "2", "--out", tables]),
            ("`verify -k 2`", ["verify", tables, "-k", "2"]),
            ("`trace`", ["trace", tables, "--source", "Paris", "--dest", "Warsaw"]),
        ];
        Console.WriteLine($"| Command | Median of {Runs} | Best |");
        Console.WriteLine("| --- | --- | --- |");
        foreach (var (title, words) in commands)
        {
            List<double> seconds = [];
            while (seconds.Count < Runs)
            {
                var start = Stopwatch.GetTimestamp();
                var run =
                    await (arguments is [var tool] ? ProcessResult.OfAsync(tool, words) : ProcessResult.OfFrrGridAsync(words));
                var elapsed = Stopwatch.GetElapsedTime(start).TotalSeconds;
                seconds.Add(run.ExitCode == 0 ? elapsed : throw new InvalidOperationException(run.Output + run.Error));
            }

            seconds.Sort();
            Console.WriteLine($"| {title} | {seconds[Runs / 2]:0.00} s | {seconds[0]:0.00} s |");
        }
    }
}
