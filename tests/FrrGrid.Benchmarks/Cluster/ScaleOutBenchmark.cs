using System.Diagnostics;
using FrrGrid.Client;
using FrrGrid.Contracts;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Cluster;

internal sealed class ScaleOutBenchmark : IBenchmark
{
    private const int Rounds = 4;
    private const int SmallJobs = 200;

    public string Name => "scale-out";

    public string Description => "A heavy job embedded, on one silo process and on two; then 200 small jobs at once.";

    public async Task RunAsync(string[] arguments)
    {
        using LocalCluster single = await LocalCluster.StartAsync(), pair = await LocalCluster.StartAsync();
        var silos = await Task.WhenAll(single.StartSiloAsync(), pair.StartSiloAsync(), pair.StartSiloAsync());
        ConnectOptions patient = new() { ConnectTimeout = Eventually.HangLimit };
        await using FrrGridClient embedded = await FrrGridClient.EmbedAsync(new() { Workers = 1 }),
            one = await FrrGridClient.ConnectAsync(single.Redis, patient),
            two = await FrrGridClient.ConnectAsync(pair.Redis, patient);

        Console.WriteLine(
            "| Job | Embedded, 1 worker | 1 silo | 2 silos | Cluster over embedded | 2 silos against 1 | Workers busy, " +
            "1 and 2 silos |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var request in (JobRequest[])[HeavyJobs.ManyDestinations, HeavyJobs.OneDestination,
            HeavyJobs.OneLongDestination])
        {
            // The settings take turns, so that a slow spell of the machine hits them alike. The best round has warm code.
            List<Run[]> rounds = [];
            while (rounds.Count < Rounds)
            {
                rounds.Add([
                    await TimeAsync(embedded, request, []),
                    await TimeAsync(one, request, silos[..1]),
                    await TimeAsync(two, request, silos[1..]),
                ]);
            }

            if (rounds.SelectMany(round => round).Any(run => !run.Result.SequenceEqual(rounds[0][0].Result)))
            {
                throw new InvalidOperationException("The results differ.");
            }

            var best = Enumerable
                .Range(0, 3)
                .Select(setting => rounds.Select(round => round[setting]).MinBy(run => run.Seconds)!)
                .ToArray();
            Console.WriteLine(
                $"| {request.Network.Name}, {request.Spec.Destinations.Length} dest. | " +
                $"{string.Join(" | ", best.Select(run => $"{run.Seconds:0.00} s"))} | " +
                $"{(best[1].Seconds / best[0].Seconds) - 1:+0%;-0%} | {best[1].Seconds / best[2].Seconds:0.00}× | " +
                $"{best[1].Busy:0%}, {best[2].Busy:0%} |");
        }

        var start = Stopwatch.GetTimestamp();
        var results = await Task.WhenAll(
            Enumerable
                .Range(0, SmallJobs)
                .Select(async seed =>
                    await (
                        await two.SubmitAsync(JobRequest.Synth(Samples.RandomNetwork(new(seed), 20, 30), new() { K = 1 }))
                    ).GetResultAsync()));
        Console.WriteLine(
            $"\n{results.Count(result => result.Status.Resilient == 20)} of {SmallJobs} jobs (synth, k=1, " +
            "20 nodes) submitted at once to 2 silos " +
            $"were resilient and fetched after {Stopwatch.GetElapsedTime(start).TotalSeconds:0.0} s.");
    }

    /// <summary>From before the submission until the client holds all results.</summary>
    private static async Task<Run> TimeAsync(FrrGridClient client, JobRequest request, SiloProcess[] silos)
    {
        var workedBefore = await WorkedAsync();
        var start = Stopwatch.GetTimestamp();
        var result = await (await client.SubmitAsync(request)).GetResultAsync();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // A silo answers a scrape from its cache for a moment.
        await Task.Delay(400);
        return new(seconds, (await WorkedAsync() - workedBefore) / (seconds * silos.Length), Wire.Write(result.Destinations));

        async Task<double> WorkedAsync() =>
            (await Task.WhenAll(silos.Select(silo => silo.MetricAsync("frrgrid_shard_duration_seconds_sum")))).Sum();
    }

    private sealed record Run(double Seconds, double Busy, byte[] Result);
}
