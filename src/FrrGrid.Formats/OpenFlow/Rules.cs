using System.Net;

namespace FrrGrid.Formats.OpenFlow;

/// <summary>Where a rule was read.</summary>
internal readonly record struct Place(string File, int Line)
{
    public InputException Error(string cause) => InputException.At(File, Line, cause);
}

/// <summary>What a flow or a bucket does with a packet. With nothing set, it drops.</summary>
/// <param name="Output">A port's name or number, or <see cref="InPort"/>.</param>
/// <param name="Group">A group's id.</param>
/// <param name="Unsupported">The name of an action whose effect on the path cannot be told.</param>
internal sealed record Actions(string? Output = null, uint? Group = null, string? Unsupported = null)
{
    public const string InPort = "IN_PORT";
}

/// <summary>A flow of table 0 that can match IP packets. A null matches everything.</summary>
internal sealed record Flow(Place Place, Actions Actions)
{
    public int Priority { get; init; } = 32768;

    public bool? IsV6 { get; init; }

    public string? InPort { get; init; }

    public IPNetwork? Source { get; init; }

    public IPNetwork? Destination { get; init; }

    /// <summary>A further field that it matches, so that it applies to only some of a destination's packets.</summary>
    public string? OtherMatch { get; init; }
}

internal sealed record Bucket(string? WatchPort, Actions Actions);

internal sealed record Group(Place Place, string Type, Bucket[] Buckets);

/// <summary>All that the files of one switch say.</summary>
internal sealed class SwitchRules
{
    public List<Flow> Flows { get; } = [];

    /// <summary>A group is there more than once when several dumps of the switch are.</summary>
    public Dictionary<uint, List<Group>> Groups { get; } = [];

    /// <summary>From <c>ovs-ofctl show</c>.</summary>
    public Dictionary<string, int> PortNumbers { get; } = [];
}
