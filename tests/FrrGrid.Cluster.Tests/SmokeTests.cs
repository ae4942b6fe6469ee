using FrrGrid.Client;

namespace FrrGrid.Cluster.Tests;

public sealed class SmokeTests
{
    [Fact]
    public async Task Figure_1_is_violated_at_k_2()
    {
        await using var client = await FrrGridClient.EmbedAsync();
        var job = await client.SubmitAsync(JobRequest.Verify(Samples.Figure1, new() { K = 2 }));
        Assert.Equal(6, (await job.GetResultAsync()).Destinations[0].Suspicious!.Count);
        job = await client.SubmitAsync(JobRequest.Synth(Samples.Figure1.Network, new() { K = 1 }));
        Assert.Equal(5, (await job.GetResultAsync()).Tables!.Destinations.Count);
    }
}
