using System.Text.RegularExpressions;

namespace FrrGrid.Cli.Tests.Manual;

/// <summary>These tests change the working folder, so no other test may run beside them.</summary>
[CollectionDefinition(nameof(RunAlone), DisableParallelization = true)]
public sealed class RunAlone;

[Collection(nameof(RunAlone))]
public sealed class ManualTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _earlierFolder = Environment.CurrentDirectory;
    private OpenVSwitch? _ovs;

    public static TheoryData<string> PagesToRun => [.. ManualPage.Paths.Where(path => new ManualPage(path).Runnable.Count > 0)];

    public void Dispose()
    {
        Environment.CurrentDirectory = _earlierFolder;
        _ovs?.Dispose();
        _folder.Dispose();
    }

    /// <summary>In a quoted line, <c>...</c> stands for anything.</summary>
    [SkippableTheory]
    [MemberData(nameof(PagesToRun))]
    public async Task The_examples_exit_and_print_as_the_page_says(string page)
    {
        CopyExamples();
        Environment.CurrentDirectory = _folder.Path;
        foreach (var step in new ManualPage(page).Runnable)
        {
            var printed = "";
            foreach (var example in step.Examples)
            {
                var run = example.Arguments is { } arguments ? await InProcess.RunAsync(arguments) : await InShellAsync(example);
                printed += $"$ {example.Text}\n{run.Output}{run.Error}".ReplaceLineEndings("\n");
                Assert.True(example.ExitCodes.Contains(run.ExitCode), $"Exit {run.ExitCode}:\n{printed}");
            }

            foreach (var line in step.Quoted)
            {
                var pattern = $"^{string.Join(".*", line.Split("...").Select(Regex.Escape))}$";
                Assert.True(Regex.IsMatch(printed, pattern, RegexOptions.Multiline), $"No line\n{line}\nin\n{printed}");
            }
        }
    }

    [Fact]
    public void Examples_that_need_a_cluster_or_the_readers_files_are_valid_command_lines()
    {
        var examples = ManualPage.Paths.SelectMany(path => new ManualPage(path).Others).ToArray();

        Assert.Contains(examples, example => example.NeedsCluster);
        Assert.All(examples, example => Assert.Empty(InProcess.UsageErrors(example.Arguments!)));
    }

    [Theory]
    [InlineData("README.md", false)]
    [InlineData("docs/commands.md", true)]
    [InlineData("docs/schemes.md", true)]
    [InlineData("docs/tutorial.md", true)]
    public void Examples_and_their_quoted_output_are_found(string page, bool quotesOutput) =>
        Assert.Contains(new ManualPage(page).Runnable, step => !quotesOutput || step.Quoted.Length > 0);

    private void CopyExamples()
    {
        foreach (var name in (string[])["", "routers"])
        {
            var copy = Directory.CreateDirectory(_folder.PathOf($"examples/{name}")).FullName;
            foreach (var file in Directory.GetFiles(Tool.Example(name)))
            {
                File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
            }
        }
    }

    /// <summary>Always with switches of its own, so that no example can reach the machine's.</summary>
    private async Task<ProcessResult> InShellAsync(Example example)
    {
        if (_ovs is null)
        {
            _ovs = new();
            await _ovs.StartAsync();
        }

        return await ProcessResult.OfAsync("env", [.. _ovs.Environment, "sh", "-ec", example.Text]);
    }
}
