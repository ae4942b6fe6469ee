using System.CommandLine;

namespace FrrGrid.Cli.Commands;

internal static class ExchangeCommands
{
    public static Command[] All() => [];
}
