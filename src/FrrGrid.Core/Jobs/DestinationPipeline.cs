namespace FrrGrid.Jobs;

/// <summary>The steps for one destination.</summary>
internal static class DestinationPipeline
{
    public static async Task<DestinationOutcome> RunAsync(JobPlan plan, int destination, DestinationTables? given, IWorkers workers)
    {
        var network = plan.Network;
        var tables = given ?? (await workers.RepairAsync(new($"d{destination}", false, destination))).Tables;
        var findings = await ShardedVerification.RunAsync(plan, tables, plan.Options.K, plan.Options.Timeout, workers);
        var result = new DestinationResult
        {
            Destination = network.Nodes[destination].Id,
            Verdict = findings.Verdict,
            Witnesses = network.WitnessesOf(tables, findings),
            Suspicious = [.. network.InReadingOrder(findings.Suspicious).Select(network.KeyOf)],
            FailingPairs = plan.IsExhaustive ? findings.FailingPairs : null,
            Notes = tables.Caveats,
        };
        return new(result, plan.Spec.Kind == JobKind.Verify ? null : tables);
    }
}
