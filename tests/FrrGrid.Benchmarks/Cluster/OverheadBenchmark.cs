using System.Diagnostics;
using FrrGrid.Client;
using FrrGrid.Formats;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

internal sealed class OverheadBenchmark : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "overhead";

    public string Description => "What grains and messages add to jobs that need no solver.";

    public async Task RunAsync(string[] arguments)
    {
        var zoo = Directory
            .GetFiles(Prerequisite.Shared("data/zoo/gml"))
            .Order()
            .Select(file => NetworkFile.Read(file))
            .ToArray();
        await using var client = await FrrGridClient.EmbedAsync(new() { Workers = 1 });
        Console.WriteLine("| Networks | Plain calls | Through grains | Grains' share | Their share of the CPU time |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        (string Name, int Least, int Most)[] classes =
            [("All", 0, int.MaxValue), ("Under 50 nodes", 0, 49), ("50 to 199 nodes", 50, 199), ("Kdl", 200, int.MaxValue)];
        foreach (var (name, least, most) in classes)
        {
            var requests = zoo.Where(network => network.Nodes.Count >= least && network.Nodes.Count <= most)
                .Select(network => JobRequest.Synth(network, new() { K = 1 })).ToArray();
            List<(Cost Plain, Cost Grains)> rounds = [];
            while (rounds.Count < Rounds)
            {
                var alone = await MeasureAsync(requests, request => LocalJobs.RunAsync(request));
                rounds.Add((alone, await MeasureAsync(requests, OnGrainsAsync)));
            }

            var (plain, grains) = (rounds.Min(round => round.Plain.Elapsed), rounds.Min(round => round.Grains.Elapsed));
            var cpu = 1 - (rounds.Min(round => round.Plain.Cpu) / rounds.Min(round => round.Grains.Cpu));
            Console.WriteLine($"| {name} | {plain:0.00} s | {grains:0.00} s | {1 - (plain / grains):0%} | {cpu:0%} |");
        }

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
