using FrrGrid.Client;

namespace FrrGrid.Cluster.Tests;

/// <summary>Real silo processes on a real Redis. Whatever is lost, the job ends with the embedded run's result.</summary>
public sealed class DurabilityTests
{
    private const string Done = "frrgrid_destinations_total";
    private const string Busy = "frrgrid_workers_busy";

    private static readonly ConnectOptions Patient = new()
    {
        ConnectTimeout = Eventually.HangLimit,
        ReconnectTimeout = Eventually.HangLimit,
    };
    private static readonly int Total = Requests.Long.Spec.Destinations.Length;

    [SkippableFact]
    public async Task A_job_survives_kill_9_of_the_silo_that_leads_it()
    {
        using var cluster = await LocalCluster.StartAsync();
        var expected = await Requests.LongResultAsync();
        var silos = await Task.WhenAll(cluster.StartSiloAsync(), cluster.StartSiloAsync());
        await using var client = await FrrGridClient.ConnectAsync(cluster.Redis, Patient);
        var job = await client.SubmitAsync(Requests.Long);
        await job.UntilFinishedAsync(6);

        var leader = silos.Single(silo => silo.Process.Log.Contains($"Job {job.Id} accepted"));
        leader.Process.Kill();
        Assert.Equal(expected, await Requests.ResultAsync(job));
        Assert.Contains($"Job {job.Id} resumed", silos.Single(silo => silo != leader).Process.Log);
    }

    [SkippableFact]
    public async Task After_kill_9_of_all_silos_a_new_one_does_only_the_rest_with_no_client_asking()
    {
        using var cluster = await LocalCluster.StartAsync();
        var expected = await Requests.LongResultAsync();
        var silos = await Task.WhenAll(cluster.StartSiloAsync(), cluster.StartSiloAsync());
        string id;
        await using (var submitter = await FrrGridClient.ConnectAsync(cluster.Redis, Patient))
        {
            var job = await submitter.SubmitAsync(Requests.Long);
            await job.UntilFinishedAsync(Total / 2);
            Array.ForEach(silos, silo => silo.Process.Kill());
            id = job.Id;
        }

        var heir = await cluster.StartSiloAsync();
        var kept = int.Parse((await heir.Process.WaitForAsync($"Job {id} resumed with ")).Split(' ')[0], null);
        await heir.Process.WaitForAsync($"Job {id} ended");
        await using var client = await FrrGridClient.ConnectAsync(cluster.Redis, Patient);
        Assert.Equal(expected, await Requests.ResultAsync(await client.AttachAsync(id)));
        Assert.InRange(kept, Total / 2, Total - 1);
        Assert.Equal(Total - kept, await heir.MetricAsync(Done));
    }

    [SkippableFact]
    public async Task A_job_survives_a_crash_of_Redis_during_which_the_silo_is_not_ready()
    {
        using var cluster = await LocalCluster.StartAsync();
        var expected = await Requests.LongResultAsync();
        var silo = await cluster.StartSiloAsync("--log-level", "debug");
        await using var client = await FrrGridClient.ConnectAsync(cluster.Redis, Patient);
        var job = await client.SubmitAsync(Requests.Long);
        await job.UntilFinishedAsync(Total / 3);

        cluster.KillRedis();
        await Eventually.TrueAsync(async () => !await silo.IsReadyAsync(), "the silo is not ready");
        await cluster.StartRedisAsync();
        Assert.Equal(expected, await Requests.ResultAsync(job));
        await Eventually.TrueAsync(silo.IsReadyAsync, "the silo is ready");
        Assert.DoesNotContain(LocalCluster.Password, silo.Process.Log);
    }

    [SkippableFact]
    public async Task A_late_joiner_takes_work_and_a_drained_silo_hands_over_without_repeats()
    {
        using var cluster = await LocalCluster.StartAsync();
        var expected = await Requests.LongResultAsync();
        var first = await cluster.StartSiloAsync();
        await using var client = await FrrGridClient.ConnectAsync(cluster.Redis, Patient);

        // Two endless jobs hold the worker and the spare, so the third cannot end before the second silo is up.
        List<Job> blockers = [];
        while (blockers.Count < 2)
        {
            blockers.Add(await client.SubmitAsync(Requests.Endless));
            await Eventually.TrueAsync(async () => await first.MetricAsync(Busy) == blockers.Count, "one more thread is held");
        }

        var job = await client.SubmitAsync(Requests.Long);
        var late = await cluster.StartSiloAsync();
        await Eventually.TrueAsync(async () => await late.MetricAsync(Busy) > 0, "the late silo works");
        await Task.WhenAll(blockers.Select(blocker => blocker.CancelAsync()));

        await job.UntilFinishedAsync(Total / 4);
        var doneByFirst = await first.MetricAsync(Done);
        Assert.Equal(0, await first.Process.TerminateAsync());
        Assert.Equal(expected, await Requests.ResultAsync(job));
        Assert.InRange(await late.MetricAsync(Done), 1, Total - doneByFirst);
    }
}
