using System.Runtime.CompilerServices;
using FrrGrid.Forwarding;
using FrrGrid.Graphs;

namespace FrrGrid.Solvers;

/// <summary>
/// A block's routing with each of its <see cref="BlindChains"/> as one <b>blind</b> link. A packet cannot pass that over when it
/// is down, but comes back on it, and the rest of the list is not read. The sources inside <b>feed</b> one of its arcs or both
/// while it is up, and both while it is down.
/// </summary>
internal sealed class Junctions
{
    private readonly Routing _outer;
    private readonly int[][] _paths;

    /// <param name="outer">With every link in every list.</param>
    public Junctions(Routing outer)
    {
        var whole = outer.Graph;
        _outer = outer;
        _paths = [.. Chains.Of(whole, outer.Root).SelectMany(chain => IsBlindChain(chain) ? [chain] : chain.Chunk(1))];
        Minor = Minor.Shortening(whole, _paths, outer.Root);
        IsBlind = Array.ConvertAll(_paths, path => path.Length > 1);
        Routing = outer.Within(Minor, Minor.InnerNode(outer.Root));
        IsFed = [.. Enumerable.Range(0, Graph.ArcCount)
            .Select(arc => OuterArcs(arc).Skip(1).Any(onward => outer.First(whole.Local(whole.Tail(onward))) == onward))];

        bool IsBlindChain(int[] chain) => chain.Length >= 3 && whole.Tail(chain[0]) != whole.Head(chain[^1]) &&
            chain[..^1].Concat(chain[1..].Select(Graph.Reverse)).All(outer.PassesOn);
    }

    public Minor Minor { get; }

    public Graph Graph => Minor.Graph;

    public Routing Routing { get; }

    /// <summary>By link.</summary>
    public bool[] IsBlind { get; }

    /// <summary>By arc, while its link is up.</summary>
    public bool[] IsFed { get; }

    public int[] OuterArcs(int arc) => _paths[Graph.LinkOf(arc)] is var path && (arc & 1) == 0
        ? path
        : [.. Enumerable.Reverse(path).Select(Graph.Reverse)];

    /// <summary>The arc that a state sends on, which may be a blind one that is down; or <see cref="Routing.End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(int state, bool[] down) => Routing.Step(state, new SeenFailures(down, IsBlind));

    /// <param name="ownFirstHops">The outer arc by which each node inside a blind link sends its own packets.</param>
    public Routing Expand(IEnumerable<int> ownFirstHops)
    {
        var (expanded, whole) = (_outer.Clone(), _outer.Graph);
        foreach (var entry in Routing.Entries())
        {
            var list = BlindChains.AsIfBounced(Routing, entry, arc => IsBlind[Graph.LinkOf(arc)]);
            expanded.Set(Minor.OuterInPort(entry), Array.ConvertAll(list, Minor.OuterExit));
        }

        foreach (var arc in ownFirstHops)
        {
            expanded.Promote(whole.Local(whole.Tail(arc)), arc, 0);
        }

        return expanded;
    }

    private readonly struct SeenFailures(bool[] down, bool[] isBlind) : IFailedLinks
    {
        public bool Has(int link) => new FailedFlags(down).Has(link) && !isBlind[link];
    }
}
