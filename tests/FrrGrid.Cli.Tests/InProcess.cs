using System.CommandLine;
using System.Text;
using FrrGrid.Cli.Commands;

namespace FrrGrid.Cli.Tests;

/// <summary>The tool's commands in the test's own process, which compiles the silo once instead of once for each run.</summary>
internal static class InProcess
{
    public static Task<ProcessResult> RunAsync(params string[] arguments) => Task.Run(async () =>
    {
        using MemoryStream output = new();
        using StringWriter error = new();
        Terminal.Redirect(output, error);
        var exitCode = await CommandRunner.RunAsync(Root(), arguments);
        return new ProcessResult(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    });

    public static string[] UsageErrors(string[] arguments) =>
        CommandRunner.UsageErrors(CommandRunner.Parse(Root(), arguments), arguments);

    private static RootCommand Root()
    {
        RootCommand root = [];
        Command[] commands = [.. JobCommands.All(), .. ExchangeCommands.All(), .. SchemeCommands.All(), .. ClusterCommands.All()];
        Array.ForEach(commands, root.Add);
        return root;
    }
}
