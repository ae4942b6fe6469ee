using System.Text.Json.Nodes;
using FrrGrid.Formats;

namespace FrrGrid.Cluster.Tests;

/// <summary>The command line as a cluster's client.</summary>
public sealed class JobsCommandTests
{
    [SkippableFact]
    public async Task A_detached_job_is_listed_shown_and_fetched_with_the_embedded_runs_tables()
    {
        using var cluster = await LocalCluster.StartAsync();
        using ScratchFolder folder = new();
        var network = folder.PathOf("figure.json");
        TablesFile.Write(Samples.Figure1, network);
        await cluster.StartSiloAsync();
        string[] redis =
        [
            "--redis",
            cluster.Redis.Split(',')[0],
            "--redis-password-file",
            folder.Write("password", LocalCluster.Password + "\n"),
        ];

        var id = (await RunAsync(["synth", network, "-k", "2", "--detach", .. redis])).Trim();
        await RunAsync(["jobs", "result", id, "--out", folder.PathOf("cluster.json"), .. redis]);
        await RunAsync(["synth", network, "-k", "2", "--out", folder.PathOf("embedded.json")]);
        Assert.Equal(
            await File.ReadAllTextAsync(folder.PathOf("embedded.json")),
            await File.ReadAllTextAsync(folder.PathOf("cluster.json")));

        Assert.Matches($"{id} +synth +figure +2 +completed +5/5", await RunAsync(["jobs", "list", .. redis]));
        Assert.Equal("completed", (string?)JsonNode.Parse(await RunAsync(["jobs", "cancel", id, "--json", .. redis]))!["state"]);
        var unknown = await ProcessResult.OfFrrGridAsync(["jobs", "show", "0123456789abcdef", .. redis]);
        Assert.Equal((2, true), (unknown.ExitCode, unknown.Error.Contains("There is no job")));
    }

    [SkippableFact]
    public async Task A_cluster_that_cannot_be_reached_gives_exit_4()
    {
        using var cluster = await LocalCluster.StartAsync();
        cluster.KillRedis();
        var result = await ProcessResult.OfFrrGridAsync("jobs", "list", "--redis", cluster.Redis);
        Assert.Equal((4, ""), (result.ExitCode, result.Output));
        Assert.Contains("does not answer", result.Error);
        Assert.DoesNotContain(LocalCluster.Password, result.Error);
    }

    private static async Task<string> RunAsync(string[] arguments)
    {
        var result = await ProcessResult.OfFrrGridAsync(arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }
}
