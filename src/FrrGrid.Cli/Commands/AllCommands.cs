using System.CommandLine;
using FrrGrid.Cli.Schemes;

namespace FrrGrid.Cli.Commands;

internal static class AllCommands
{
    public static RootCommand Root()
    {
        RootCommand root = new("Verifies, repairs and synthesises fast-reroute tables.");
        Command[] commands =
        [
            .. JobCommands.All(), TraceCommand.Create(), InspectCommand.Create(), .. ExchangeCommands.All(),
            new EvaluateCommand().Create(), GenerateCommand.Create(), new IlpCommand().Create(),
            new SiloCommand().Command, JobsCommand.Create(),
        ];
        Array.ForEach(commands, root.Add);
        return root;
    }
}
