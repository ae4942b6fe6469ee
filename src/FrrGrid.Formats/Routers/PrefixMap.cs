using System.Net;

namespace FrrGrid.Formats.Routers;

/// <summary>Values by IP prefix, with longest-prefix lookup.</summary>
internal sealed class PrefixMap<T>
{
    private readonly Dictionary<IPNetwork, List<T>> _values = [];
    private readonly SortedSet<int> _lengths = [];

    public void Add(IPNetwork prefix, T value)
    {
        (_values[prefix] = _values.GetValueOrDefault(prefix) ?? []).Add(value);
        _lengths.Add(prefix.PrefixLength);
    }

    /// <summary>The values of every prefix that holds all of <paramref name="prefix"/>, longest first.</summary>
    public IEnumerable<T> Covering(IPNetwork prefix) => _lengths.Reverse()
        .Where(length => length <= prefix.PrefixLength)
        .SelectMany(length => _values.GetValueOrDefault(Prefixes.Cut(prefix.BaseAddress, length)) ?? []);
}
