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

        // A search stays undecided only when the budget is spent, so the next one would too.
        foreach (var group in groups.TakeWhile(_ => isDecided && failure is null))
        {
            (isDecided, failure) = SearchOf(group).Run(budget);
        }

        if (failure is null && isDecided)
        {
            return new();
        }

        // Branching lists the smallest failure sets and their entries, as far as it gets. It goes on briefly after time is up.
        budget = budget.IsSpent ? budget.Overtime(TimeSpan.FromSeconds(1)) : budget;
        var everything = Branch(JobOptions.AllFailures, StepsForAllEvidence);
        var (findings, withstands) = (everything, -1);
        while (!everything.Complete)
        {
            findings = Branch(withstands + 1, StepsForEachLevel);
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

        if (failure is null && everything.Witnesses is [var any, ..])
        {
            failure = SearchOf(groups.First(group => group.Members.Contains(any.Source))).Shrink(any.Failed, budget);
        }

        return failure is not null ? Tighten(failure, withstands, budget.Slice(StepsForFewerFailures))
            : findings.Complete ? findings
            : findings with { Withstands = withstands };

        FailureSearch SearchOf(SourceGroup group) => new(group.RoutingIn(graph, tables), group.Mask(graph));

        Findings Branch(int k, long steps) => Verifier.Verify(graph, tables, k, Slice.Whole, budget.Slice(steps), sources);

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
                        ? (SatAnswer.Unknown, [])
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
