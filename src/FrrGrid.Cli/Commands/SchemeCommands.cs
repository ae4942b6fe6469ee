using System.CommandLine;
using FrrGrid.Cli.Schemes;

namespace FrrGrid.Cli.Commands;

internal static class SchemeCommands
{
    public static Command[] All() => [new EvaluateCommand().Create(), GenerateCommand.Create(), new IlpCommand().Create()];
}
