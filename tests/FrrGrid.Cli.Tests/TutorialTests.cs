using System.Text.RegularExpressions;

namespace FrrGrid.Cli.Tests;

public partial class TutorialTests
{
    /// <summary>
    /// Runs each <c>$</c> line of the console blocks. It must exit with 0, or as its comment says, and print each line that is
    /// shown below it, where <c>...</c> stands for anything.
    /// </summary>
    [SkippableFact]
    public async Task The_tutorial_runs_as_written()
    {
        using var ovs = new OpenVSwitch();
        await ovs.StartAsync();
        using var folder = new ScratchFolder();
        Directory.CreateSymbolicLink(folder.PathOf("examples"), Tool.Example(""));
        var steps = Block().Matches(await File.ReadAllTextAsync(Path.Combine(Prerequisite.RepositoryRoot, "docs", "tutorial.md")))
            .SelectMany(block => Step().Matches(block.Groups[1].Value))
            .ToArray();

        Assert.Contains(steps, step => step.Value.Contains("ovs-ofctl"));
        foreach (var step in steps)
        {
            var command = step.Groups["command"].Value;
            var run = await ProcessResult.OfAsync("env", [
                .. ovs.Environment, $"FRRGRID={Path.Combine(AppContext.BaseDirectory, "frrgrid.dll")}",
                    $"WORK={folder.Path}", "sh", "-ec",
                $"exec 2>&1; cd \"$WORK\"; frrgrid() {{ dotnet \"$FRRGRID\" \"$@\"; }}\n{command}"]);

            var exit = ExitComment().Match(command) is { Success: true } comment ? comment.Groups[1].Value : "0";
            Assert.True($"{run.ExitCode}" == exit, $"{command}\nexited with {run.ExitCode}:\n{run.Output}");
            foreach (var line in step.Groups["output"].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                var pattern = string.Join(".*", line.Split("...").Select(Regex.Escape));
                Assert.True(
                    Regex.IsMatch(run.Output, $"^{pattern}$", RegexOptions.Multiline),
                    $"{command}\ndid not print\n{line}\nbut\n{run.Output}");
            }
        }
    }

    [GeneratedRegex("^```console\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    // A command goes on over the lines that start with four spaces, up to "done".
    [GeneratedRegex(@"^\$ (?<command>.*; do\n(    .*\n)+  done|.*)\n(?<output>((?!\$).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    [GeneratedRegex("# exits with ([0-9])")]
    private static partial Regex ExitComment();
}
