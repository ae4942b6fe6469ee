namespace FrrGrid.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("synht TABLES", "Did you mean \"synth\"?")]
    [InlineData("synth TABLES", "'-k' is required")]
    [InlineData("synth TABLES -k two", "-k takes a whole number from 0 up, or \"all\", not \"two\"")]
    [InlineData("synth TABLES -k 1 --no-repiar", "Did you mean \"--no-repair\"?")]
    [InlineData("synth TABLES -k 1 --timeout 1,5", "--timeout takes a number above 0")]
    [InlineData("synth TABLES -k 1 --solver 2", "one of auto, bdd, search, sat")]
    [InlineData("verify TABLES -k 1 --dest v1", "no table for destination v1")]
    [InlineData("verify missing.json -k 1", "missing.json")]
    [InlineData("trace TABLES --source @v1 --dest d", "no node with the id or label \"@v1\"")]
    [InlineData("trace TABLES --source v1 --dest d --fail v1,v2", "no link between v1 and v2")]
    public async Task A_mistake_gets_exit_2_and_its_cause_on_standard_error(string commandLine, string message)
    {
        var tables = _folder.Save("figure.json", Samples.Figure1);

        var run = await Tool.RunAsync(2, [.. commandLine.Split(' ').Select(word => word == "TABLES" ? tables : word)]);

        Assert.Contains(message, run.Error);
        Assert.Equal("", run.Output);
        Assert.Equal(["figure.json"], _folder.Names());
    }

    [Theory]
    [InlineData(0, Verdict.Resilient)]
    [InlineData(3, Verdict.Resilient, Verdict.Undecided)]
    [InlineData(1, Verdict.Undecided, Verdict.Violated)]
    [InlineData(1, Verdict.Impossible, Verdict.Undecided)]
    public void The_exit_code_follows_the_worst_verdict(int expected, params Verdict[] verdicts)
    {
        var counts = new Output.VerdictCounts();
        Array.ForEach(verdicts, counts.Add);

        Assert.Equal(expected, counts.ExitCode);
    }
}
