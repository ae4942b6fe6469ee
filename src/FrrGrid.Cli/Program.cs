using System.CommandLine;
using FrrGrid.Cli;
using FrrGrid.Cli.Commands;

RootCommand root = new("Verifies, repairs and synthesises fast-reroute tables.");
foreach (var command in (Command[])[.. JobCommands.All(), .. ExchangeCommands.All(),
    .. SchemeCommands.All(), .. ClusterCommands.All()])
{
    root.Add(command);
}

return await CommandRunner.RunAsync(root, args);
