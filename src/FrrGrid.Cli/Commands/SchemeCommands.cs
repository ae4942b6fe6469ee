using System.CommandLine;

namespace FrrGrid.Cli.Commands;

internal static class SchemeCommands
{
    public static Command[] All() => [];
}
