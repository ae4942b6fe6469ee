using System.CommandLine;
using System.Globalization;

namespace FrrGrid.Cli.Jobs;

/// <summary>The flags that become a job's <see cref="JobOptions"/>. Each command has its own instance.</summary>
internal sealed class JobFlags
{
    private const double LongestTimeout = 1_000_000_000;

    private readonly Option<int> _k = CommonOptions.K();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string[]> _destinations =
        CommonOptions.Repeated("--dest", "NODE", "Only this destination: an id or a label. May be repeated.");

    private readonly Option<double?> _timeout = new("--timeout")
    {
        Description = "The time for each destination. [default: 10]",
        HelpName = "SECONDS",
        CustomParser = result =>
            double.TryParse(result.Tokens[^1].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) &&
                seconds > 0
                ? Math.Min(seconds, LongestTimeout)
                : CommonOptions.Refuse<double?>(result, "a number of seconds above 0, such as 2.5"),
    };

    private readonly Option<string[]> _sources =
        CommonOptions.Repeated("--source", "NODE", "Only packets from this node. May be repeated.");
    private readonly Option<bool> _exhaustive =
        CommonOptions.Flag("--exhaustive", "Try every failure scenario: slow, but counts the failing pairs.");
    private readonly Option<bool> _noRepair = CommonOptions.Flag("--no-repair", "Verify the scheme's tables as built.");
    private readonly Option<SolverChoice> _solver =
        CommonOptions.Choice<SolverChoice>("--solver", "Which solvers may mend a table. [default: auto]");
    private readonly Option<bool> _keepPrimary =
        CommonOptions.Flag("--keep-primary", "Never change the path taken with all links up.");
    private readonly Option<bool> _matchSource =
        CommonOptions.Flag("--match-source", "Give a source its own table where no shared one serves it.");
    private readonly Option<bool> _oblivious =
        CommonOptions.Flag("--oblivious", "One priority list for each node, whatever the in-port.");

    public void AddTo(Command command, JobKind kind)
    {
        Option[] own = kind switch
        {
            JobKind.Verify => [_sources, _exhaustive],
            JobKind.Repair => [_solver, _keepPrimary, _matchSource, _oblivious],
            _ => [_solver, _keepPrimary, _matchSource, _oblivious, _noRepair],
        };
        foreach (var option in (Option[])[_k, _destinations, _timeout, _seed, .. own])
        {
            command.Add(option);
        }
    }

    public JobOptions Read(ParseResult parsed)
    {
        JobOptions options = new()
        {
            K = parsed.GetValue(_k),
            Seed = parsed.GetValue(_seed),
            Destinations = parsed.GetValue(_destinations) ?? [],
            Sources = parsed.GetValue(_sources) ?? [],
            Exhaustive = parsed.GetValue(_exhaustive),
            NoRepair = parsed.GetValue(_noRepair),
            Solver = parsed.GetValue(_solver),
            KeepPrimary = parsed.GetValue(_keepPrimary),
            MatchSource = parsed.GetValue(_matchSource),
            Oblivious = parsed.GetValue(_oblivious),
        };
        return parsed.GetValue(_timeout) is { } seconds ? options with { Timeout = TimeSpan.FromSeconds(seconds) } : options;
    }
}
