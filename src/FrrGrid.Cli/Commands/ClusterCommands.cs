using System.CommandLine;

namespace FrrGrid.Cli.Commands;

internal static class ClusterCommands
{
    public static Command[] All() => [new SiloCommand().Create(), JobsCommand.Create()];
}
