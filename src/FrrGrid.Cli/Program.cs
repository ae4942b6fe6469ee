using FrrGrid.Cli;
using FrrGrid.Cli.Commands;

return await CommandRunner.RunAsync(AllCommands.Root(), args);
