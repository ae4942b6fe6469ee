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
        var exitCode = await CommandRunner.RunAsync(AllCommands.Root(), arguments);
        return new ProcessResult(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    });

    public static string[] UsageErrors(string[] arguments) =>
        CommandRunner.UsageErrors(CommandRunner.Parse(AllCommands.Root(), arguments), arguments);
}
