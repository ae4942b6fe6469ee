using FrrGrid.Graphs;
using FrrGrid.Verification;

namespace FrrGrid.Results;

/// <summary>What a reader must know about the length of paths.</summary>
internal static class HopNotes
{
    private const int UsualTtl = 64;

    private static readonly string TtlAdvice = $"Use --max-hops {UsualTtl} to rule that out.";

    /// <summary>What several destinations' warnings have in common.</summary>
    public static string ForMany =>
        $"Some packets take more than {UsualTtl} hops, so with the usual TTL routers would drop them. {TtlAdvice}";

    public static bool IsAboutTtl(string note) => note.EndsWith(TtlAdvice, StringComparison.Ordinal);

    public static IEnumerable<string> Of(Network network, Requirement requirement, Findings findings)
    {
        if (findings is { Verdict: Verdict.Resilient, Longest: { Hops: > UsualTtl, Source: >= 0 } longest })
        {
            yield return $"A packet from {network.DisplayName(longest.Source)} can take {longest.Hops} hops, so with the usual " +
                $"TTL of {UsualTtl} routers would drop it. {TtlAdvice}";
        }

        if (findings.Verdict == Verdict.Resilient && findings.Longest.Hops == LongestDelivery.Unknown.Hops)
        {
            yield return "Packets can take too many different paths to find the longest. A run with a number for -k gives it.";
        }

        foreach (var witness in requirement.MaxHops is null ? [] : findings.Witnesses)
        {
            var down = Flags.Of(network.Graph.LinkCount, witness.Failed);
            var fewest = HopCounts.To(network.Graph.Joining(requirement.Owners), requirement.Owners[0], down)[witness.Source];
            if (fewest > requirement.MaxHops)
            {
                var failed = string.Join(", ", network.LinkIds(witness.Failed));
                var when = witness.Failed is [] ? "With all links up" : $"With {failed} down";
                yield return $"{when}, even the shortest path from {network.DisplayName(witness.Source)} has {fewest} hops. " +
                    "Raise --max-hops to at least that.";
                yield break;
            }
        }
    }
}
