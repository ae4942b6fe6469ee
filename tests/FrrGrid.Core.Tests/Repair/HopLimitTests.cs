namespace FrrGrid.Core.Tests.Repair;

public class HopLimitTests
{
    // With e0 down, a's packet goes round by b and c although a link to d is left.
    private static readonly TableSet Roundabout = Samples.Tables(
        Samples.Network("a-d a-b b-c c-d a-d"), "d", "a * e0 e1 e4; b * e1 e2; b e1 e2 e1; c * e3 e2; b e2 e1 e2");

    [Fact]
    public async Task A_delivery_beyond_the_limit_fails_and_repair_shortens_it()
    {
        var free = (await LocalJobs.RunAsync(JobRequest.Verify(Roundabout, new() { K = 1 })))[0].Result;
        var limited = (await LocalJobs.RunAsync(JobRequest.Verify(Roundabout, new() { K = 1, MaxHops = 3 })))[0].Result;
        var repaired = (await LocalJobs.RunAsync(JobRequest.Repair(Roundabout, new() { K = 1, MaxHops = 3 })))[0].Result;

        Assert.Equal((4, "b", "e0"), (free.LongestPath, free.LongestDelivery!.Source, free.LongestDelivery.Failed.Single()));
        Assert.Equal((Verdict.Violated, WalkOutcome.TooLong), (limited.Verdict, limited.Witnesses.Single().Outcome));
        Assert.Equal((Verdict.Resilient, 3, 1), (repaired.Verdict, repaired.LongestPath, repaired.Changes!.Count));
    }

    [Fact]
    public async Task A_limit_below_the_shortest_path_left_is_named()
    {
        var result = (await LocalJobs.RunAsync(JobRequest.Repair(Roundabout, new() { K = 1, MaxHops = 2 })))[0].Result;

        Assert.Equal(Verdict.Undecided, result.Verdict);
        Assert.Contains(
            "With e3 down, even the shortest path from c has 3 hops. Raise --max-hops to at least that.", result.Notes);
    }

    [Fact]
    public async Task A_path_beyond_the_usual_TTL_gets_a_warning()
    {
        var ring = Samples.Network(string.Join(' ', Enumerable.Range(0, 50).Select(node => $"n{node}-n{(node + 1) % 50}")));

        var result = (await LocalJobs.RunAsync(JobRequest.Synth(ring, new() { K = 1, Destinations = ["n0"] })))[0].Result;

        Assert.Equal((Verdict.Resilient, 73), (result.Verdict, result.LongestPath));
        Assert.Contains("TTL of 64", Assert.Single(result.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_longest_path_that_is_not_known_is_said_to_be_so()
    {
        var ladder = Samples.Network(
            string.Join(' ', Enumerable.Range(0, 30).Select(rung => $"l{rung}-r{rung} l{rung}-l{rung + 1} r{rung}-r{rung + 1}")));
        var request = JobRequest.Synth(ladder, new() { K = JobOptions.AllFailures, Destinations = ["l0"] });

        var result = (await LocalJobs.RunAsync(request))[0].Result;

        Assert.Equal((Verdict.Resilient, null), (result.Verdict, result.LongestPath));
        Assert.Contains(result.Notes, note => note.Contains("to find the longest", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Minimising_hops_shortens_longest_paths_and_keeps_first_hops_if_asked()
    {
        var (before, after) = (0, 0);
        await Seeds.CheckAsync(30, async random =>
        {
            var network = Samples.RandomNetwork(random, 10, 24, 2);
            JobOptions options =
                new() { K = 2, Destinations = ["n0"], EqualCost = random.Next(3) == 0, HeaderBits = random.Next(2) };
            options = options with { KeepPrimary = random.Next(2) == 0 };

            var plain = (await LocalJobs.RunAsync(JobRequest.Synth(network, options)))[0].Result;
            var shorter = (await LocalJobs.RunAsync(
                JobRequest.Synth(
                    network, options with { Minimize = Objective.Hops, Timeout = TimeSpan.FromSeconds(0.2) })))[0].Result;

            if ((plain.LongestPath, shorter.LongestPath) is (int was, int now))
            {
                Assert.InRange(now, 1, was);
                Assert.True(!options.KeepPrimary || shorter.ChangedFirstHops == 0);
                (before, after) = (before + was, after + now);
            }
        });
        Assert.InRange(after, 1, before - 10);
    }
}
