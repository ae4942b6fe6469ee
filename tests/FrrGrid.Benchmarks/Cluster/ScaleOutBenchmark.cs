using System.Diagnostics;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

internal sealed class ScaleOutBenchmark : IBenchmark
{
    private const int SmallJobs = 200;

    public string Name => "scale-out";

    public string Description => "[--tool DLL] [--rounds N] [--load K]: heavy jobs on one silo and on two; then 200 small ones.";

    public async Task RunAsync(string[] arguments)
    {
        var rounds = int.Parse(arguments.ValueOf("--rounds") ?? "2", null);
        using LocalCluster single = await LocalCluster.StartAsync(), pair = await LocalCluster.StartAsync();
        single.Tool = pair.Tool = arguments.ValueOf("--tool") ?? ProcessResult.FrrGrid;
        var silos = await Task.WhenAll(single.StartSiloAsync(), pair.StartSiloAsync(), pair.StartSiloAsync());
        SiloProcess[][] settings = [silos[..1], silos[1..]];

        Console.WriteLine("| Job | 1 silo | 2 silos | Speed-up | Workers busy, 1 and 2 silos |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        JobRequest[] requests = arguments.ValueOf("--load") is { } k
            ? [await HeavyJobs.LoadOfCogentcoAsync(int.Parse(k, null))]
            : [HeavyJobs.Europe(384), HeavyJobs.OneDestinationOfAGrid];
        foreach (var request in requests)
        {
            // The settings take turns, so that a slow spell of the machine hits them alike.
            List<Run> runs = [];
            while (runs.Count < rounds * settings.Length)
            {
                runs.Add(await TimeAsync(settings[runs.Count % settings.Length], request));
            }

            if (runs.Exists(run => run.Results != runs[0].Results))
            {
                throw new InvalidOperationException("The results differ.");
            }

            var best = runs.GroupBy(run => run.Silos, (_, alike) => alike.MinBy(run => run.Seconds)!).ToArray();
            Console.WriteLine(
                $"| {request.Network.Name}, {request.Spec.Destinations.Length} dest., k={request.Options.K} | " +
                $"{best[0].Seconds:0.0} s | " +
                $"{best[1].Seconds:0.0} s | {best[0].Seconds / best[1].Seconds:0.00}× | {best[0].Busy:0%}, {best[1].Busy:0%} |");
        }

        var start = Stopwatch.GetTimestamp();
        var resilient = await Task.WhenAll(Enumerable.Range(0, SmallJobs).Select(async seed =>
        {
            var job = await HttpJob.SubmitAsync(silos[1 + (seed % 2)], new(Samples.RandomNetwork(new(seed), 20, 30), []), "k=1");
            await job.ResultsAsync();
            return job.Count("resilient");
        }));
        Console.WriteLine(
            $"\n{resilient.Count(20)} of {SmallJobs} jobs (synth, k=1, 20 nodes) submitted at once to 2 silos " +
            $"were resilient and fetched after {Stopwatch.GetElapsedTime(start).TotalSeconds:0.0} s.");
    }

    private static async Task<Run> TimeAsync(SiloProcess[] silos, JobRequest request)
    {
        var workedBefore = await WorkedAsync();
        var query = $"kind=verify&k={request.Options.K}&timeout=3600{(request.Options.UniformDemands ? "&demands=uniform" : "")}";
        var job = await HttpJob.SubmitAsync(silos[0], request.Tables!, query);
        var results = await job.ResultsAsync();

        // A silo answers a scrape from its cache for a moment.
        await Task.Delay(400);
        return new(silos.Length, job.Seconds, (await WorkedAsync() - workedBefore) / (job.Seconds * silos.Length), results);

        async Task<double> WorkedAsync() =>
            (await Task.WhenAll(silos.Select(silo => silo.MetricAsync("frrgrid_shard_duration_seconds_sum")))).Sum();
    }

    private sealed record Run(int Silos, double Seconds, double Busy, string Results);
}
