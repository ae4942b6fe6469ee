using System.CommandLine;

namespace FrrGrid.Cli.Commands;

internal static class JobCommands
{
    public static Command[] All() => [TraceCommand.Create()];
}
