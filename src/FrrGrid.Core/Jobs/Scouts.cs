using System.Collections.Concurrent;
using FrrGrid.Graphs;
using FrrGrid.Proofs;

namespace FrrGrid.Jobs;

/// <summary>
/// An obstacle for one root of a large block is often one for others too, and a table for one helps its neighbours. So some
/// roots, the scouts, are solved ahead of the rest, in waves that grow, and each wave inherits what those before have found.
/// Fixing the waves beforehand keeps results independent of which destination happens to finish first.
/// </summary>
internal sealed class Scouts
{
    private readonly Dictionary<int, int[][]> _waves;

    public Scouts(Graph graph, int[] destinations, Func<int, bool> wantsScouts)
    {
        var scouted = Enumerable.Range(0, graph.Blocks.Blocks.Length)
            .Where(block => graph.Blocks.Blocks[block].Links.Length >= Tuning.Scouts.FewestLinks && wantsScouts(block))
            .ToHashSet();
        var firstToNeed = destinations.Index()
            .Where(destination => scouted.Count > 0 && destination.Item < graph.NodeCount)
            .SelectMany(
                destination => graph.Blocks.RootedAt(destination.Item),
                (destination, part) => (Part: part, Position: destination.Index))
            .Where(need => scouted.Contains(need.Part.Block))
            .DistinctBy(need => need.Part)
            .ToDictionary();
        _waves = firstToNeed.Keys
            .GroupBy(part => part.Block, part => part.Root)
            .Where(roots => roots.Count() >= Tuning.Scouts.FewestRoots)
            .ToDictionary(roots => roots.Key, roots => InWaves([.. roots]));
        Positions =
        [
            .. _waves.SelectMany(block => block.Value.SelectMany(wave => wave).Select(root => firstToNeed[(block.Key, root)]))
                .Distinct(),
        ];
    }

    /// <summary>For each scout, the position in the job of a destination that can finish as soon as that scout has.</summary>
    public int[] Positions { get; }

    /// <summary>Of finished waves, so that a silo asks for each only once.</summary>
    public ConcurrentDictionary<(int Block, int Wave), Findings> Found { get; } = new();

    /// <summary>A block's scouts, wave by wave.</summary>
    public int[][] Waves(int block) => _waves.GetValueOrDefault(block, []);

    /// <summary>How many waves come before a root: all of them, unless it is a scout.</summary>
    public int WavesBefore(int block, int root) => Waves(block).TakeWhile(wave => !wave.Contains(root)).Count();

    private static int[][] InWaves(int[] roots)
    {
        // Neighbours in a file are often neighbours in the network, and scouts should be spread out.
        new SeededRandom(0).Shuffle<int>(roots);
        List<int[]> waves = [];
        var most = Math.Min(Tuning.Scouts.MostScouts, roots.Length);
        for (var (start, size) = (0, Tuning.Scouts.FirstWave); start + size <= most;)
        {
            waves.Add(roots[start..(start + size)]);
            (start, size) = (start + size, (int)Math.Ceiling(size * Tuning.Scouts.WaveGrowth));
        }

        return [.. waves];
    }

    /// <param name="Proofs">In the numbers of the whole network.</param>
    /// <param name="Tables">In the block's own numbers: the resilient ones that were hard to find.</param>
    public sealed record Findings(Refutation[] Proofs, DestinationTables[] Tables);
}
