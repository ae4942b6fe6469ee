using FrrGrid.Verification;

namespace FrrGrid.Jobs;

/// <summary>What the shards say about some tables.</summary>
/// <param name="Findings">Resilient only if they passed the job's k; else from the last level that was tried.</param>
/// <param name="Withstands">The largest number of failures that they are verified for; -1 for none.</param>
internal sealed record Assessment(Findings Findings, int Withstands)
{
    /// <summary>
    /// Verifies for <paramref name="firstLevel"/> failures, and for one more at a time up to the job's k while they pass.
    /// </summary>
    public static async Task<Assessment> MakeAsync(JobPlan plan, DestinationTables tables, int firstLevel, IWorkers workers)
    {
        var (k, time) = (plan.Options.K, plan.Options.Timeout);
        var withstands = -1;
        for (var level = firstLevel; ; level++)
        {
            var findings = await ShardedVerification.RunAsync(plan, tables, level, time, workers);
            if (findings.Verdict == Verdict.Resilient && level < Math.Min(k, plan.Graph.LinkCount))
            {
                withstands = level;
                continue;
            }

            if (findings.Withstands is { } verified)
            {
                return new(findings, verified);
            }

            if (findings.Complete)
            {
                return new(findings, findings.Witnesses is [var smallest, ..] ? smallest.Failed.Length - 1 : k);
            }

            // Time ran out, but fewer failures take much less.
            var failsAt = findings.Witnesses.FirstOrDefault()?.Failed.Length ?? level;
            for (var lower = withstands + 1; lower < failsAt; lower++)
            {
                var easier = await ShardedVerification.RunAsync(plan, tables, lower, time / 4, workers);
                if (easier.Verdict != Verdict.Resilient)
                {
                    return new(findings.Merge(easier), withstands);
                }

                withstands = lower;
            }

            return new(findings, withstands);
        }
    }
}
