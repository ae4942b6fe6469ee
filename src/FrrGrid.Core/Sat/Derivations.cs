using System.Runtime.InteropServices;

namespace FrrGrid.Sat;

/// <summary>
/// Which clauses each clause was derived from, so that a refutation can be traced back to the tagged clauses it needs.
/// </summary>
internal sealed class Derivations
{
    public const int Untagged = -1;

    // Past this the record stops, and every tagged clause counts as needed.
    private const int MostPremises = 1 << 24;

    private readonly List<int> _premises = [];
    private readonly List<(int End, int Tag)> _clauses = [];
    private bool _overflowed;

    /// <summary>Lets premises noted after this point be taken back.</summary>
    public int Mark
    {
        get => _premises.Count;
        set => CollectionsMarshal.SetCount(_premises, value);
    }

    /// <summary>Notes a premise of the next clause.</summary>
    public void Use(int clauseId)
    {
        _overflowed |= _premises.Count >= MostPremises;
        if (!_overflowed)
        {
            _premises.Add(clauseId);
        }
    }

    /// <returns>The id of the clause that follows from the premises noted since the last one.</returns>
    public int Conclude(int tag = Untagged)
    {
        _clauses.Add((_premises.Count, tag));
        return _clauses.Count - 1;
    }

    /// <summary>The tags that a clause rests on, ascending by clause.</summary>
    public int[] TagsBehind(int clauseId)
    {
        var needed = new bool[clauseId + 1];
        needed[clauseId] = true;
        for (var id = clauseId; id >= 0; id--)
        {
            for (var premise = id == 0 ? 0 : _clauses[id - 1].End; needed[id] && premise < _clauses[id].End; premise++)
            {
                needed[_premises[premise]] = true;
            }
        }

        return [.. _clauses.Take(clauseId + 1).Where((clause, id) => clause.Tag != Untagged && (needed[id] || _overflowed))
            .Select(clause => clause.Tag)];
    }
}
