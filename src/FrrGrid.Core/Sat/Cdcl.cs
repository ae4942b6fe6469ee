using System.Runtime.InteropServices;

namespace FrrGrid.Sat;

internal enum SatAnswer
{
    Unknown,
    Satisfiable,
    Unsatisfiable,
}

/// <summary>
/// A small conflict-driven SAT solver. Variables and clauses may be added between calls, and learnt clauses and phases are
/// kept, because its callers solve hundreds of formulas that differ in a few clauses. A literal's negation is <c>literal ^ 1</c>.
/// </summary>
internal sealed class Cdcl
{
    private readonly Derivations _derivations = new();
    private readonly VariableQueue _queue = new();
    private readonly Propagator _state;
    private readonly ConflictAnalysis _analysis;
    private readonly List<int> _clause = [];
    private readonly Luby _luby = new();
    private int? _refutation;
    private long _conflicts, _nextRestart = Tuning.Cdcl.RestartUnit, _nextCleanUp = Tuning.Cdcl.FirstCleanUp, _cleanUps;

    public Cdcl()
    {
        _state = new(_derivations);
        _analysis = new(_state, _queue, _derivations);
    }

    /// <summary>Whether <see cref="Core"/> is to give lemmas, which costs memory.</summary>
    public bool KeepsLemmas { get; init; }

    /// <summary>
    /// After <see cref="SatAnswer.Unsatisfiable"/>: tags of clauses that, with the untagged ones, already have no model, and
    /// the learnt clauses that show it, each by unit propagation from those before it.
    /// </summary>
    public (int[] Tags, int[][] Lemmas) Core() => _derivations.Behind(_refutation!.Value);

    /// <returns>The literal that says the new variable is true.</returns>
    public int NewLiteral(bool preferred = false)
    {
        var variable = _state.AddVariable(preferred);
        _queue.AddVariable(variable);
        return 2 * variable;
    }

    /// <summary>The last model, until the next <see cref="Solve"/>. Newer variables have their preferred value.</summary>
    public bool Holds(int literal) => _state.AssignmentOf(literal >> 1).Literal == literal;

    public void Add(ReadOnlySpan<int> literals, int tag = Derivations.Untagged)
    {
        _state.Backtrack(0, _queue);
        _clause.Clear();
        var premises = _derivations.Mark;
        foreach (var literal in literals)
        {
            if (_refutation is not null || _state.Value(literal) > 0 || _clause.Contains(literal ^ 1))
            {
                _derivations.Mark = premises;
                return;
            }

            if (_state.Value(literal) < 0)
            {
                _derivations.Use(_state.AssignmentOf(literal >> 1).Reason);
            }
            else if (!_clause.Contains(literal))
            {
                _clause.Add(literal);
            }
        }

        _state.Steps += 8 + literals.Length;
        var id = _derivations.Conclude(tag);
        switch (_clause.Count)
        {
            case 0:
                _refutation ??= id;
                break;
            case 1:
                _state.Fix(_clause[0], id);
                break;
            default:
                _state.Attach(CollectionsMarshal.AsSpan(_clause), id, glue: 0);
                break;
        }
    }

    public SatAnswer Solve(Budget budget)
    {
        while (_refutation is null)
        {
            var conflict = _state.Propagate();
            if (conflict != Propagator.NoClause)
            {
                Learn(conflict);
                continue;
            }

            var mayGoOn = budget.Spend(_state.Steps + 4);
            _state.Steps = 0;
            if (_state.TrailLength == _state.VariableCount)
            {
                return SatAnswer.Satisfiable;
            }

            if (!mayGoOn)
            {
                return SatAnswer.Unknown;
            }

            if (_conflicts >= _nextRestart)
            {
                Restart();
            }

            int variable;
            while (_queue.TryTake(out variable) && _state.Value(2 * variable) != 0)
            {
            }

            _state.Decide(_state.AssignmentOf(variable).Literal);
        }

        return SatAnswer.Unsatisfiable;
    }

    private void Learn(int conflict)
    {
        _conflicts++;
        if (_state.Level == 0)
        {
            _refutation = _state.DeriveAtRoot(conflict, 0);
            return;
        }

        _state.Backtrack(_analysis.Analyse(conflict), _queue);
        var (learnt, id) = (_analysis.Learnt, _derivations.Conclude());
        if (KeepsLemmas)
        {
            _derivations.KeepLemma(id, [.. learnt]);
        }

        if (learnt.Count == 1)
        {
            _state.Fix(learnt[0], id);
        }
        else
        {
            _state.Imply(_state.Attach(CollectionsMarshal.AsSpan(learnt), id, _analysis.Glue));
        }

        _queue.Age();
    }

    private void Restart()
    {
        _state.Backtrack(0, _queue);
        _nextRestart = _conflicts + (Tuning.Cdcl.RestartUnit * _luby.Advance());
        if (_conflicts >= _nextCleanUp)
        {
            _nextCleanUp = _conflicts + Tuning.Cdcl.FirstCleanUp + (Tuning.Cdcl.CleanUpGrowth * ++_cleanUps);
            _state.ForgetHalf();
        }
    }
}
