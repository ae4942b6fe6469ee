using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace FrrGrid.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandRunner
{
    private const string DebugVariable = "FRRGRID_DEBUG";

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        var parsed = Parse(root, arguments);
        if (arguments.Length == 0)
        {
            root.Parse("--help").Invoke(new InvocationConfiguration { Output = Terminal.StandardError });
            return ExitCode.BadInput;
        }

        if (parsed.Action is not HelpAction && UsageErrors(parsed, arguments) is [_, ..] errors)
        {
            Array.ForEach(errors, Terminal.Error);
            Terminal.Hint($"Run \"{PathOf(parsed.CommandResult.Command)} --help\" for the usage.");
            return ExitCode.BadInput;
        }

        using var interruption = new Interruption();
        try
        {
            InvocationConfiguration configuration = new()
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
                Output = Terminal.StandardOutput,
            };
            return await parsed.InvokeAsync(configuration, interruption.Token);
        }
        catch (Exception) when (interruption.Token.IsCancellationRequested)
        {
            Terminal.Hint("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    /// <summary>Prints an error without its stack trace.</summary>
    /// <returns>The exit code that it stands for.</returns>
    public static int Report(Exception error)
    {
        if (error is AggregateException { InnerException: { } first })
        {
            return Report(first);
        }

        Terminal.Error(error.Message);
        if (Environment.GetEnvironmentVariable(DebugVariable) is { Length: > 0 })
        {
            Array.ForEach(error.ToString().Split('\n'), Terminal.Hint);
        }
        else if (error is SystemException and not (IOException or UnauthorizedAccessException or TimeoutException))
        {
            Terminal.Hint($"This is a fault in frrgrid. Set {DebugVariable}=1 to see where it happened.");
        }

        return error is InputException or IOException or UnauthorizedAccessException ? ExitCode.BadInput : ExitCode.JobFailed;
    }

    /// <summary>A node's name may start with @, so that must not mean "read arguments from this file".</summary>
    public static ParseResult Parse(RootCommand root, string[] arguments) =>
        root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });

    public static string[] UsageErrors(ParseResult parsed, string[] arguments)
    {
        // The parser would take a mistyped flag for one more file name.
        var command = parsed.CommandResult.Command;
        var strays = command.Arguments
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (!arguments.Contains("--") && strays.FirstOrDefault(word => word is ['-', not (>= '0' and <= '9'), ..]) is { } flag)
        {
            var known = command.Options.SelectMany(option => option.Aliases.Append(option.Name));
            return [$"{PathOf(command)} has no option {flag}.{Spelling.Suggest(flag, known)}"];
        }

        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var typed, ..])
        {
            var known = command.Subcommands.Select(subcommand => subcommand.Name);
            return [$"{PathOf(command)} has no command \"{typed}\".{Spelling.Suggest(typed, known)}"];
        }

        return parsed.Action is ParseErrorAction ? [.. parsed.Errors.Select(error => error.Message).Distinct()] : [];
    }

    private static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "frrgrid";
}
