using FrrGrid.Graphs;
using FrrGrid.Sat;
using FrrGrid.Verification;

namespace FrrGrid.Perfect;

/// <summary>Checks tables against any number of failures, and where they fail, finds how many they do withstand.</summary>
internal static class PerfectVerifier
{
    private const long StepsForAllEvidence = 300_000;
    private const long StepsForEachLevel = 20_000_000;
    private const long StepsForFewerFailures = 20_000_000;

    public static Findings Verify(Graph graph, DestinationTables tables, Budget budget, int[]? sources = null)
    {
        var groups = SourceGroup.Of(graph, tables, sources);
        var (isDecided, failure) = (true, (FailingDelivery?)null);
        foreach (var group in groups.TakeWhile(_ => failure is null))
        {
            var answer = new FailureSearch(group.RoutingIn(graph, tables), group.Mask(graph)).Run(budget);
            (isDecided, failure) = (isDecided && answer.IsDecided, answer.Failure);
        }

        if (failure is null && isDecided)
        {
            return new();
        }

        // Branching lists the smallest failure sets and their entries, as far as it gets. It goes on briefly after time is up.
        budget = budget.IsSpent ? budget.Overtime(TimeSpan.FromSeconds(1)) : budget;
        var everything =
            Verifier.Verify(graph, tables, JobOptions.AllFailures, Slice.Whole, budget.Slice(StepsForAllEvidence), sources);
        var (findings, withstands) = (everything, -1);
        while (!everything.Complete)
        {
            findings = Verifier.Verify(graph, tables, withstands + 1, Slice.Whole, budget.Slice(StepsForEachLevel), sources);
            if (findings.Verdict != Verdict.Resilient || ++withstands == graph.LinkCount)
            {
                break;
            }
        }

        if (findings.Witnesses is [var smallest, ..])
        {
            return findings with
            {
                Complete = everything.Complete,
                Witnesses = [.. findings.Witnesses.Where(witness => witness.Failed.Length == smallest.Failed.Length)],
                Withstands = smallest.Failed.Length - 1,
            };
        }

        return failure is null
            ? findings with { Withstands = withstands }
            : Tighten(failure, withstands, budget.Slice(StepsForFewerFailures));

        // Asks SAT for ever fewer failures, until there is no such set or the steps are spent.
        Findings Tighten(FailingDelivery best, int verified, Budget steps)
        {
            var isSmallest = true;
            foreach (var group in groups)
            {
                var (routing, mask) = (group.RoutingIn(graph, tables), group.Mask(graph));
                var answer = SatAnswer.Satisfiable;
                while (answer == SatAnswer.Satisfiable && best.Failed.Length > verified + 1)
                {
                    (answer, var failed) = steps.IsSpent
                        ? default
                        : new FailureFormula(routing, mask, best.Failed.Length - 1).Solve(steps);
                    best = answer == SatAnswer.Satisfiable ? new FailureSearch(routing, mask).Shrink(failed, steps) : best;
                }

                isSmallest &= answer != SatAnswer.Unknown;
            }

            return new()
            {
                Complete = false,
                Witnesses = [best],
                Suspicious = [.. PacketWalk.Follow(graph, tables, best.Source, best.Failed).States.Distinct().Order()],
                Withstands = isSmallest ? best.Failed.Length - 1 : verified,
            };
        }
    }
}
