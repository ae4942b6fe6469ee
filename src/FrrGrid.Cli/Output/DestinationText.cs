using FrrGrid.Formats.Reports;
using FrrGrid.Formats.Text;

namespace FrrGrid.Cli.Output;

/// <summary>
/// One destination for people: the verdict, the obstacle, failing paths by node name, and the changes as a diff.
/// </summary>
internal sealed class DestinationText(Network network, DestinationResult result)
{
    private const int ChangesPerWitness = 4;
    private const int LineWidth = 100;

    /// <param name="witnessLimit">How many failing deliveries to print. Changes are limited in proportion.</param>
    public void Print(int witnessLimit)
    {
        Terminal.Line($"To {network.NodeName(result.Destination)}: {string.Join("; ", Facts())}", Tone.Strong);
        foreach (var line in Wording.Wrap(result.Obstacle?.Explanation ?? "", LineWidth))
        {
            Terminal.Line($"  {line}");
        }

        foreach (var witness in result.Witnesses.Take(witnessLimit))
        {
            var source = network.FindNode(witness.Source);
            var (fate, ending) = witness.Outcome == WalkOutcome.Loop ? ("loops", " → …") : ("is dropped", "");
            var failures = network.WithFailed(witness.Failed.Select(network.FindLink));
            Terminal.Line($"  A packet from {network.DisplayName(source)} {fate} {failures}:");
            var route = network.Route(source, witness.Path.Select(network.FindLink)) + ending;
            Wording.Wrap(route, LineWidth).ForEach(line => Terminal.Line($"    {line}"));
        }

        var changes = result.Changes ?? [];
        var shown = (int)Math.Min(changes.Count, (long)witnessLimit * ChangesPerWitness);
        foreach (var change in changes.Take(shown))
        {
            Print(change);
        }

        if (shown < changes.Count)
        {
            Terminal.Line($"  {Wording.AndMore(changes.Count - shown, "change")}", Tone.Faint);
        }
    }

    private IEnumerable<string> Facts()
    {
        yield return JsonWriting.Word(result.Verdict) + result.Obstacle switch
        {
            { KeepsPrimary: true } => " with these first hops",
            { Oblivious: true } => " without matching the in-port",
            _ => "",
        };
        if (result.ResilientUpTo is { } k)
        {
            yield return $"the tables hold with {Wording.UpTo(k)}";
        }

        if (result.FailingPairs is > 0 and var pairs)
        {
            yield return Words.Count(pairs, "failing pair");
        }

        if (result.Suspicious is { Count: > 0 } suspicious)
        {
            yield return Wording.Entries(suspicious.Count, "suspicious ");
        }

        if (result.Changes is { Count: > 0 } changes)
        {
            yield return $"{Wording.Entries(changes.Count)} changed";
        }
    }

    private void Print(EntryChange change)
    {
        var node = network.FindNode(change.Node);
        var inPort = change.In == Network.LocalPort ? "its own packets" : $"from {network.NeighbourName(node, change.In)}";
        var source = change.Source is null ? "" : $", for source {network.NodeName(change.Source)}";
        Terminal.Line($"  At {network.DisplayName(node)}, {inPort}{source}:");
        Terminal.Line($"    - {Neighbours(change.Before)}", Tone.Bad);
        Terminal.Line($"    + {Neighbours(change.After)}", Tone.Good);

        string Neighbours(IReadOnlyList<string> links) =>
            links.Count == 0 ? "none" : string.Join(", ", links.Select(link => network.NeighbourName(node, link)));
    }
}
