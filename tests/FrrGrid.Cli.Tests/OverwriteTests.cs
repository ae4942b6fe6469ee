using FrrGrid.Cli.Output;

namespace FrrGrid.Cli.Tests;

public sealed class OverwriteTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("synth ~t.json -k 1 --out ~t.json")]
    [InlineData("synth ~t.json -k 1 --tls-key ~net.json --out ~net.json")]
    [InlineData("verify ~t.json -k 1 --report ~t.json")]
    [InlineData("verify ~edit.txt -k 1 --topology ~net.json --report ~net.json")]
    [InlineData("verify ~edit.txt -k 1 --report ~edit.network.json")]
    [InlineData("repair ~edit.txt -k 1 --topology ~net.json --out ~net.json")]
    [InlineData("repair ~edit.txt -k 1 --out ~edit.network.json")]
    [InlineData("repair ~edit.txt -k 1 --out ~edit.txt")]
    [InlineData("repair ~t.json -k 1 --network ~net.json --out ~net.json")]
    [InlineData("repair ~t.json -k 1 --out ~t.json --report ~t.json")]
    [InlineData("repair ~edit.txt -k 1 --topology ~edit.d.proof.json --proofs ~")]
    [InlineData("trace ~edit.txt --source v1 --dest d --topology ~net.json --svg ~net.json")]
    [InlineData("evaluate ~t.json --scheme ~edit.txt --failures random --rate 0.1 --runs 1 --topology ~net.json --csv ~net.json")]
    [InlineData("export csv ~t.json --out ~t.json")]
    [InlineData("export csv ~core.network.json --out ~core.csv")]
    [InlineData("export openflow ~plan.json --out ~")]
    [InlineData("import openflow ~rules --out ~rules/plan.json")]
    [InlineData("import openflow ~rules --out ~rules/v1.bundle")]
    [InlineData("import openflow ~rules --topology ~net.json --out ~net.json")]
    [InlineData("import frr ~routers --out ~routers/ams.json")]
    public async Task An_output_that_names_an_input_is_refused_and_no_file_changes(string commandLine)
    {
        Array.ForEach(["t.json", "plan.json", "core.network.json"], name => _folder.Save(name, Samples.Figure1));
        Array.ForEach(["net.json", "edit.d.proof.json"], name => _folder.Save(name, Samples.Figure1.Network));
        await RunAsync(0, "export csv ~t.json --out ~edit.txt");
        await RunAsync(0, "export openflow ~t.json --out ~rules");
        CopyRouters();
        var before = Contents();

        var run = await RunAsync(2, commandLine);

        Assert.Contains("would overwrite", run.Error);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("import frr ~routers --out ~routers/all.json")]
    [InlineData("export csv ~t.json --out ~t.csv")]
    [InlineData("export openflow ~t.json --plan ~rules/plan.json --out ~rules")]
    public async Task A_command_may_replace_its_own_earlier_result(string commandLine)
    {
        _folder.Save("t.json", Samples.Figure1);
        await RunAsync(0, "export openflow ~t.json --out ~rules");
        CopyRouters();
        await RunAsync(0, commandLine);
        var first = Contents();

        await RunAsync(0, commandLine);

        Assert.Equal(first, Contents());
    }

    [SkippableFact]
    public void An_input_is_recognised_behind_a_symbolic_link()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a symbolic link needs a privilege.");
        var input = _folder.Save("real/figure.json", Samples.Figure1);
        Directory.CreateSymbolicLink(_folder.PathOf("alias"), _folder.PathOf("real"));

        Assert.Throws<InputException>(() => new PathClaims([input]).Claim(_folder.PathOf("alias/figure.json"), "--out"));
    }

    /// <summary>A leading tilde stands for the scratch folder.</summary>
    private Task<ProcessResult> RunAsync(int exit, string commandLine) =>
        Tool.RunAsync(exit, [.. commandLine.Split(' ').Select(word => word is ['~', .. var name] ? _folder.PathOf(name) : word)]);

    private void CopyRouters()
    {
        Directory.CreateDirectory(_folder.PathOf("routers"));
        foreach (var file in Directory.GetFiles(Tool.Example("routers")))
        {
            File.Copy(file, _folder.PathOf($"routers/{Path.GetFileName(file)}"));
        }
    }

    private string[] Contents() =>
    [
        .. Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories)
            .Order()
            .Select(file => $"{file}: {File.ReadAllText(file)}"),
    ];
}
