namespace FrrGrid.Sat;

/// <summary>
/// The clauses and the partial assignment, with unit propagation by two watched literals.
/// Variable v has the literals 2v (true) and 2v+1 (false). A clause is an offset into one array: size, id, glue, literals.
/// </summary>
internal sealed class Propagator(Derivations derivations)
{
    public const int NoClause = -1;

    private const int Header = 3;

    private int[] _arena = new int[1024];
    private int _arenaUsed;
    private (int Blocker, int Clause)[][] _watches = new (int, int)[128][];
    private int[] _watchCount = new int[128];
    private sbyte[] _values = new sbyte[128];
    private Assignment[] _assignments = new Assignment[64];
    private int[] _trail = new int[64];
    private readonly List<int> _levelStarts = [];
    private int _propagated;

    public int VariableCount { get; private set; }

    public int TrailLength { get; private set; }

    public int Level => _levelStarts.Count;

    /// <summary>Work done since it was last reset.</summary>
    public long Steps { get; set; }

    public int TrailAt(int index) => _trail[index];

    /// <returns>1 for true, -1 for false, 0 for open.</returns>
    public int Value(int literal) => _values[literal];

    /// <summary>An open variable keeps its last literal, which is its saved phase.</summary>
    public ref Assignment AssignmentOf(int variable) => ref _assignments[variable];

    public Span<int> Literals(int clause) => _arena.AsSpan(clause + Header, _arena[clause]);

    public int IdOf(int clause) => _arena[clause + 1];

    public int AddVariable(bool phase)
    {
        var variable = VariableCount++;
        if (variable == _trail.Length)
        {
            Array.Resize(ref _trail, 2 * variable);
            Array.Resize(ref _assignments, 2 * variable);
            Array.Resize(ref _values, 4 * variable);
            Array.Resize(ref _watches, 4 * variable);
            Array.Resize(ref _watchCount, 4 * variable);
        }

        _watches[2 * variable] = _watches[(2 * variable) + 1] = [];
        _assignments[variable].Literal = (2 * variable) + (phase ? 0 : 1);
        return variable;
    }

    /// <summary>
    /// Stores a clause of two or more literals and watches the first two. Glue 0 marks one that is kept for good.
    /// </summary>
    public int Attach(ReadOnlySpan<int> literals, int id, int glue)
    {
        var clause = _arenaUsed;
        _arenaUsed += Header + literals.Length;
        if (_arenaUsed > _arena.Length)
        {
            Array.Resize(ref _arena, 2 * _arenaUsed);
        }

        literals.CopyTo(_arena.AsSpan(clause + Header));
        (_arena[clause], _arena[clause + 1], _arena[clause + 2]) = (literals.Length, id, glue);
        Watch(_arena[clause + Header], _arena[clause + Header + 1], clause);
        Watch(_arena[clause + Header + 1], _arena[clause + Header], clause);
        return clause;
    }

    public void Decide(int literal)
    {
        _levelStarts.Add(TrailLength);
        Assign(literal, NoClause);
    }

    /// <summary>Makes a literal true for good, as the unit clause of that id says.</summary>
    public void Fix(int literal, int unitId) => Assign(literal, unitId);

    /// <summary>Makes the first literal of a clause true, because all its others are false.</summary>
    public void Imply(int clause)
    {
        var literal = _arena[clause + Header];
        Assign(literal, Level > 0 ? clause : DeriveAtRoot(clause, 1));
    }

    /// <summary>
    /// The id of what remains of a clause without its literals from <paramref name="from"/> on, all false for good.
    /// </summary>
    public int DeriveAtRoot(int clause, int from)
    {
        derivations.Use(IdOf(clause));
        foreach (var literal in Literals(clause)[from..])
        {
            derivations.Use(_assignments[literal >> 1].Reason);
        }

        return derivations.Conclude();
    }

    /// <returns>A clause whose literals are all false, or <see cref="NoClause"/>.</returns>
    public int Propagate()
    {
        var (arena, values) = (_arena, _values);
        while (_propagated < TrailLength)
        {
            var falsified = _trail[_propagated++] ^ 1;
            var (watches, count, kept) = (_watches[falsified], _watchCount[falsified], 0);
            Steps += count + 4;
            for (var index = 0; index < count; index++)
            {
                var (blocker, clause) = watches[kept++] = watches[index];
                if (values[blocker] > 0)
                {
                    continue;
                }

                var literals = arena.AsSpan(clause + Header, arena[clause]);
                var other = literals[0] ^ literals[1] ^ falsified;
                watches[kept - 1].Blocker = other;
                if (values[other] > 0)
                {
                    continue;
                }

                var open = 2;
                while (open < literals.Length && values[literals[open]] < 0)
                {
                    open++;
                }

                Steps += open;
                (literals[0], literals[1]) = (other, falsified);
                if (open < literals.Length)
                {
                    (literals[1], literals[open]) = (literals[open], falsified);
                    Watch(literals[1], other, clause);
                    kept--;
                }
                else if (values[other] == 0)
                {
                    Imply(clause);
                }
                else
                {
                    Array.Copy(watches, index + 1, watches, kept, count - index - 1);
                    _watchCount[falsified] = kept + count - index - 1;
                    return clause;
                }
            }

            _watchCount[falsified] = kept;
        }

        return NoClause;
    }

    public void Backtrack(int level, VariableQueue queue)
    {
        if (Level <= level)
        {
            return;
        }

        while (TrailLength > _levelStarts[level])
        {
            var literal = _trail[--TrailLength];
            _values[literal] = _values[literal ^ 1] = 0;
            queue.Insert(literal >> 1);
        }

        _propagated = TrailLength;
        _levelStarts.RemoveRange(level, Level - level);
    }

    /// <summary>Drops the worse half of the learnt clauses. Only at level 0, where no clause is a reason.</summary>
    public void ForgetHalf()
    {
        List<int> clauses = [];
        for (var clause = 0; clause < _arenaUsed; clause += Header + _arena[clause])
        {
            clauses.Add(clause);
        }

        var learnt = clauses.Where(clause => _arena[clause + 2] > 2)
            .OrderByDescending(clause => (_arena[clause + 2], -clause)).ToArray();
        var dropped = learnt.Take(learnt.Length / 2).ToHashSet();
        Array.Clear(_watchCount);
        Steps += _arenaUsed;
        _arenaUsed = 0;
        foreach (var clause in clauses.Where(clause => !dropped.Contains(clause)))
        {
            Attach(Literals(clause), IdOf(clause), _arena[clause + 2]);
        }
    }

    private void Assign(int literal, int reason)
    {
        (_values[literal], _values[literal ^ 1]) = (1, -1);
        _assignments[literal >> 1] = new() { Literal = literal, Level = Level, Reason = reason };
        _trail[TrailLength++] = literal;
    }

    private void Watch(int literal, int blocker, int clause)
    {
        if (_watchCount[literal] == _watches[literal].Length)
        {
            Array.Resize(ref _watches[literal], 4 + (2 * _watchCount[literal]));
        }

        _watches[literal][_watchCount[literal]++] = (blocker, clause);
    }

    public struct Assignment
    {
        public int Literal;
        public int Level;

        /// <summary>The clause that implied it; at level 0, the id of its unit clause instead.</summary>
        public int Reason;

        /// <summary>Scratch for conflict analysis.</summary>
        public bool Seen;
    }
}
