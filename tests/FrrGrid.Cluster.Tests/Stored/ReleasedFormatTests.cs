using System.Text;
using System.Text.Json;
using FrrGrid.Client;
using FrrGrid.Server.Redis;
using FrrGrid.Verification;

namespace FrrGrid.Cluster.Tests;

/// <summary>Each file here is what a release left in Redis, as commands. Never record one again; add another.</summary>
public sealed class ReleasedFormatTests
{
    [SkippableFact]
    public async Task Jobs_stored_in_format_1_open_whole_and_an_unfinished_one_is_completed()
    {
        using var cluster = await LocalCluster.StartAsync();
        using var redis = await RedisAddress.Parse(cluster.Redis).ConnectAsync(Eventually.HangLimit);
        var file = Path.Combine(Prerequisite.RepositoryRoot, "tests", "FrrGrid.Cluster.Tests", "Stored", "format-1.jsonl");
        foreach (var words in File.ReadLines(file).Select(line => JsonSerializer.Deserialize<string[]>(line)!))
        {
            await redis.GetDatabase().ExecuteAsync(words[0], [.. words[1..].Select(Encoding.Latin1.GetBytes)]);
        }

        await using var grid = await TestGrid.StartAsync(1, store: new RedisJobStore(redis));
        var jobs = await grid.Client.ListAsync();
        var results = await Task.WhenAll(
            jobs.Reverse().Select(async job => await (await grid.Client.AttachAsync(job.Id)).GetResultAsync()));

        Assert.Equal([JobState.Running, JobState.Completed], jobs.Select(job => job.State).Distinct());
        var (verified, repaired, refuted, resumed) = (results[0], results[1], results[2], results[3]);
        var fresh = (await LocalJobs.RunAsync(Requests.Small))[0].Result;
        Assert.Equal(fresh.Suspicious, verified.Destinations[0].Suspicious);
        Assert.Equal(Requests.Text(fresh.Witnesses), Requests.Text(verified.Destinations[0].Witnesses));
        Assert.Equal(fresh.Suspicious, resumed.Destinations[0].Suspicious);

        Assert.Single(repaired.Destinations[0].Changes!);
        var enumerator = new ScenarioEnumerator(repaired.Tables!.Network.Graph, repaired.Tables.Tables[0]);
        Assert.Equal(Verdict.Resilient, enumerator.Run(2, Slice.Whole, Budget.Unlimited()).Verdict);

        var impossible = refuted.Destinations[0];
        Assert.Equal((Verdict.Impossible, 0), (impossible.Verdict, impossible.ResilientUpTo));
        Assert.True(impossible.Obstacle!.Oblivious);
        Assert.NotEmpty(impossible.Proof!.Walks);
    }
}
