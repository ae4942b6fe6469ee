namespace FrrGrid;

/// <summary>A network with its fast-reroute tables: the content of one tables file. Immutable.</summary>
public sealed class TableSet
{
    internal TableSet(Network network, IEnumerable<DestinationTables> tables)
    {
        Network = network;
        Tables = [.. tables];
    }

    /// <summary>The network that the tables are for.</summary>
    public Network Network { get; }

    /// <summary>The ids of the destinations that have tables.</summary>
    public IReadOnlyList<string> Destinations => [.. Tables.Select(tables => Network.Nodes[tables.Destination].Id)];

    /// <summary>One item for each destination.</summary>
    internal IReadOnlyList<DestinationTables> Tables { get; }

    internal DestinationTables? For(int destination) => Tables.FirstOrDefault(tables => tables.Destination == destination);
}
