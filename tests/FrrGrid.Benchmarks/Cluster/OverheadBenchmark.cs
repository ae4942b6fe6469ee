using System.Diagnostics;
using FrrGrid.Client;
using FrrGrid.Formats;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

internal sealed class OverheadBenchmark : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "overhead";

    public string Description => "What the embedded silo adds: its start, and its grains in jobs that need no solver.";

    public async Task RunAsync(string[] arguments)
    {
        var zoo = Directory
            .GetFiles(Prerequisite.Shared("data/zoo/gml"))
            .Order()
            .Select(file => NetworkFile.Read(file))
            .ToArray();
        await using var client = await FrrGridClient.EmbedAsync(new() { Workers = 1 });
        Console.WriteLine(
            "| synth -k 1 | Plain calls, CPU | Grains, CPU | Grains' share of the CPU time | Of the elapsed time |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        foreach (var (name, networks) in ((string, Network[])[])
            [("The whole Zoo", zoo), ("Its networks under 50 nodes", [.. zoo.Where(network => network.Nodes.Count < 50)])])
        {
            var requests = networks.Select(network => JobRequest.Synth(network, new() { K = 1 })).ToArray();
            List<(Cost Plain, Cost Grains)> rounds = [];
            while (rounds.Count < Rounds)
            {
                rounds.Add(
                    (
                        await MeasureAsync(requests, request => LocalJobs.RunAsync(request)),
                        await MeasureAsync(requests, OnGrainsAsync)));
            }

            var (plain, grains) = (rounds.Min(round => round.Plain.Cpu), rounds.Min(round => round.Grains.Cpu));
            var elapsed = 1 - (rounds.Min(round => round.Plain.Elapsed) / rounds.Min(round => round.Grains.Elapsed));
            Console.WriteLine($"| {name} | {plain:0.00} s | {grains:0.00} s | {1 - (plain / grains):0%} | {elapsed:0%} |");
        }

        List<double> starts = [];
        while (starts.Count < Rounds)
        {
            var start = Stopwatch.GetTimestamp();
            var run = await ProcessResult.OfFrrGridAsync("synth", Prerequisite.Shared("data/zoo/gml/Abilene.gml"), "-k", "1");
            starts.Add(
                run.ExitCode == 0 ? Stopwatch.GetElapsedTime(start).TotalSeconds : throw new InvalidOperationException(run.Error)
            );
        }

        Console.WriteLine(
            $"\nfrrgrid synth Abilene.gml -k 1 takes {starts.Order().ElementAt(Rounds / 2):0.00} s from start to exit (median).");

        async Task OnGrainsAsync(JobRequest request)
        {
            var job = await client.SubmitAsync(request);
            await job.GetResultAsync();
            await job.DeleteAsync();
        }
    }

    private static async Task<Cost> MeasureAsync(JobRequest[] requests, Func<JobRequest, Task> run)
    {
        var (cpu, start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        foreach (var request in requests)
        {
            await run(request);
        }

        return new((Environment.CpuUsage.TotalTime - cpu).TotalSeconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private sealed record Cost(double Cpu, double Elapsed);
}
