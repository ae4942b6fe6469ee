using System.CommandLine;
using System.Text.Json;
using FrrGrid.Cli.Input;
using FrrGrid.Cli.Output;
using FrrGrid.Formats;
using FrrGrid.Formats.Reports;
using FrrGrid.Schemes;
using FrrGrid.Schemes.Arborescences;

namespace FrrGrid.Cli.Schemes;

/// <summary>ilp: the best arborescences for a traffic scenario, starting from postprocessed ones.</summary>
internal sealed class IlpCommand
{
    private readonly Argument<string> _network = new("NETWORK") { Description = "A small network." };
    private readonly Option<string[]> _destinations =
        CommonOptions.Repeated("--dest", "NODE", "Only this destination. May be repeated.");
    private readonly Option<double> _timeout = TypedOptions.Timeout("The solver's time for each destination.");
    private readonly Option<string?> _out = CommonOptions.Path("--out", "TABLES", "Write the best tables found.");
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly ArborescenceFlags _arborescences =
        new(ArborescenceObjective.LengthAndStretch, ArborescenceObjective.Stretch);
    private readonly InputOptions _input = new();

    public Command Create()
    {
        Command command = new("ilp", "Find the arborescences with the least stretch, by integer programming.")
        {
            _network, _destinations, _timeout, _out, _seed, _json,
        };
        _arborescences.AddTo(command);
        _input.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private static string Reading(Score score) =>
        score.Lost == 0 ? $"{score.Value}" : $"{score.Value} ({score.Lost} undelivered)";

    private static void WriteJson(
        Stream stream, Network network, SchemeOptions options, List<(int Destination, IlpOutcome Outcome)> results)
    {
        using var json = new Utf8JsonWriter(stream, JsonWriting.Options);
        json.WriteStartObject();
        json.WriteString("format", "frrgrid-ilp");
        json.WriteNumber("version", 1);
        json.WriteString("network", network.Name);
        json.WriteString("objective", TypedOptions.Word(options.Optimize));
        json.WriteObjects("destinations", results, (_, result) =>
        {
            var (status, start, walked, bound) = result.Outcome;
            json.WriteString("destination", network.Nodes[result.Destination].Id);
            json.WriteString("status", TypedOptions.Word(status));
            json.WriteNumber("value", walked.Value);
            json.WriteNumber("undelivered", walked.Lost);
            json.WriteIfSet("bound", status == IlpStatus.Infeasible ? null : bound);
            json.WriteIfSet("postprocessed", start.Lost == 0 ? start.Value : null);
        });
        json.WriteEndObject();
    }

    private static void Print(Network network, SchemeOptions options, List<(int Destination, IlpOutcome Outcome)> results)
    {
        Terminal.Line($"{network.Name}: least {TypedOptions.Word(options.Optimize)}, in hops", Tone.Strong);
        Terminal.Table(["destination", "status", "postprocessed", "best found", "lower bound"], results.Select(result => new[]
        {
            network.DisplayName(result.Destination),
            TypedOptions.Word(result.Outcome.Status),
            Reading(result.Outcome.Start),
            Reading(result.Outcome.Walked),
            result.Outcome.Status == IlpStatus.Infeasible ? "-" : $"{result.Outcome.Bound}",
        }));
        foreach (var status in results.Select(result => result.Outcome.Status).Except([IlpStatus.Optimal]))
        {
            Terminal.Line(status switch
            {
                IlpStatus.Feasible => "feasible: the time ran out, so better arborescences may exist. Raise --timeout.",
                IlpStatus.Infeasible =>
                    "infeasible: no arborescences with circular routing deliver every connected demand. Other tables may.",
                _ => "unknown: the time ran out before any arborescences delivered every connected demand. Raise --timeout.",
            });
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var file = parsed.GetRequiredValue(_network);
        var path = PathClaims.Of(parsed, [file, .. _arborescences.Files(parsed)]).Claim(parsed.GetValue(_out), _out.Name);
        var network = _input.ReadNetwork(parsed, file);
        var options = _arborescences.Read(parsed, network);
        SchemeCatalog.Check(network, options);
        int[] destinations = parsed.GetValue(_destinations) is { Length: > 0 } names
            ? [.. names.Select(network.FindNode).Distinct()]
            : [.. Enumerable.Range(0, network.Nodes.Count)];
        using var output = path is null ? null : new AtomicFile(path);
        using var solver = new IlpSolver();
        using var progress = new ProgressBar();
        List<(int Destination, IlpOutcome Outcome)> results = [];
        List<DestinationTables> tables = [];
        foreach (var destination in destinations)
        {
            progress.Show((double)results.Count / destinations.Length, network.DisplayName(destination));
            var budget = Budget.Unlimited(cancellation);
            var set = ArborescenceScheme.Build(network, destination, options, parsed.GetValue(_seed), budget);
            var problem = IlpProblem.Of(
                set,
                Traffic.Of(network, destination, options),
                withLength: options.Optimize == ArborescenceObjective.LengthAndStretch,
                TypedOptions.ToTime(parsed.GetValue(_timeout)));
            if (problem.VariableCount() > IlpProblem.MostVariables)
            {
                throw new InputException(
                    $"{network.Name} would need {problem.VariableCount():N0} variables, " +
                    $"and the limit is {IlpProblem.MostVariables:N0}. " +
                    "Name fewer sources with --important, or use \"frrgrid synth --scheme arborescences --optimize stretch\".");
            }

            results.Add((destination, IlpCheck.Adopt(set, problem, await solver.SolveAsync(problem, cancellation))));
            tables.Add(set.ToTables());
        }

        if (output is not null)
        {
            TablesFile.Write(new(network, tables), output.Stream);
            output.Commit();
            Terminal.Hint($"Wrote {path}");
        }

        if (parsed.GetValue(_json))
        {
            Terminal.JsonLine(stream => WriteJson(stream, network, options, results));
        }
        else
        {
            Print(network, options, results);
        }

        return results.Select(result => result.Outcome.Status switch
        {
            IlpStatus.Optimal => ExitCode.Done,
            IlpStatus.Infeasible => ExitCode.Violated,
            _ => ExitCode.Undecided,
        }).Aggregate(ExitCode.Done, ExitCode.Worse);
    }
}
