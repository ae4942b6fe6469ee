using System.Globalization;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Scenarios;

/// <summary>A formula in DIMACS CNF: the line <c>p cnf VARIABLES CLAUSES</c>, then clauses that each end in 0.</summary>
internal static class DimacsReader
{
    private const int MostVariables = 100_000;
    private const int MostLiterals = 500_000;

    // The reduction's entries for a clause list all the literals of the next one.
    private const int LongestClause = 50;

    public static (int Variables, List<int[]> Clauses) Read(InputFile file)
    {
        var (variables, announced, line, literals) = (0, -1, 0, 0);
        List<int[]> clauses = [];
        List<int> open = [];
        foreach (var text in file.ReadText().Split('\n'))
        {
            line++;
            var words = text.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

            // SATLIB's files end in a per cent sign and a stray 0.
            if (words is ["%"])
            {
                break;
            }

            if (words is [] or [['c', ..], ..])
            {
                continue;
            }

            if (announced < 0)
            {
                (variables, announced) =
                    words is ["p", "cnf", var v, var c] && Number(v) is >= 1 and <= MostVariables && Number(c) >= 0
                        ? (Number(v), Number(c))
                        : throw file.Error(
                            line, $"a formula starts with \"p cnf VARIABLES CLAUSES\", with 1 to {MostVariables:N0} variables.");
                continue;
            }

            Array.ForEach(words, word => Add(Number(word)));
        }

        if (open.Count > 0)
        {
            clauses.Add([.. open]);
        }

        return clauses.Count == announced ? (variables, clauses)
            : announced < 0 ? throw file.Error("there is no line \"p cnf VARIABLES CLAUSES\".")
            : throw file.Error($"the header announces {Words.Count(announced, "clause")}, but there are {clauses.Count:N0}.");

        void Add(int literal)
        {
            if (literal < -variables || literal > variables)
            {
                throw file.Error(line, $"the literal {literal} is beyond the header's {Words.Count(variables, "variable")}.");
            }

            if (++literals > MostLiterals || open.Count > LongestClause)
            {
                throw file.Error(line, $"the limits are {LongestClause} literals in a clause and {MostLiterals:N0} in all.");
            }

            if (literal != 0)
            {
                open.Add(literal);
                return;
            }

            clauses.Add([.. open]);
            open.Clear();
        }

        int Number(string word) => int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw file.Error(line, $"{Words.Quote(word)} is not a whole number.");
    }
}
