using System.Diagnostics;
using FrrGrid.Formats;

namespace FrrGrid.Cli.Tests;

public sealed class SeveralNetworksTests : IDisposable
{
    private static readonly Network Ring = Samples.Network("a-b b-c c-d d-a");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Good_networks_still_run_beside_a_bad_one_and_are_reported_in_order()
    {
        _folder.Save("in/a.json", Samples.RandomNetwork(new(1), 40, 90));
        _folder.Write("in/b.gml", "graph [\n node [ id 0 ]\n edge [ source 0 target 7 ]\n]");
        string[] small = ["c", "d", "e", "f", "g", "h"];
        Array.ForEach(small, name => _folder.Save($"in/{name}.json", Ring));

        var run = await Tool.RunAsync(
            2, "synth", _folder.PathOf("in"), "-k", "1", "--json",
            "--out", _folder.PathOf("out"), "--report", _folder.PathOf("html/r.html"));

        Assert.Equal(["a", .. small], run.Reports().Select(report => report.Text("network")));
        Assert.Contains("b.gml:3:", run.Error);
        Assert.Equal(small.Prepend("a").Select(name => $"{name}.json"), _folder.Names("out"));
        Assert.Equal(small.Prepend("a").Select(name => $"r.{name}.html"), _folder.Names("html"));
        Assert.Equal(40, TablesFile.Read(_folder.PathOf("out/a.json")).Destinations.Count);
    }

    [Fact]
    public async Task A_folder_without_networks_does_not_stop_the_others()
    {
        var empty = Directory.CreateDirectory(_folder.PathOf("empty")).FullName;

        var run = await Tool.RunAsync(2, "synth", empty, _folder.Save("ring.json", Ring), "-k", "1", "--json");

        Assert.Contains("holds no network file", run.Error);
        Assert.Equal("ring", run.Reports().Single().Text("network"));
    }

    [Fact]
    public async Task No_output_replaces_an_input_or_an_earlier_output()
    {
        string[] files = [_folder.Save("x/twin.json", Ring), _folder.Save("y/twin.json", Samples.Figure1.Network),
            _folder.Save("out/own.json", Ring)];
        var own = File.ReadAllText(files[2]);

        var run = await Tool.RunAsync(2, ["synth", .. files, "-k", "1", "--out", _folder.PathOf("out")]);

        Assert.Contains("twin.json, which this run already writes", run.Error);
        Assert.Contains("own.json, which is an input", run.Error);
        Assert.Contains("In all, 1 of 3 networks", run.Output);
        Assert.Equal(4, TablesFile.Read(_folder.PathOf("out/twin.json")).Destinations.Count);
        Assert.Equal(own, File.ReadAllText(files[2]));
    }

    [SkippableFact]
    public async Task A_signal_stops_the_job_and_leaves_the_earlier_file_and_no_draft()
    {
        var kill = Prerequisite.Program("kill");
        var network = _folder.Save("large.json", Samples.RandomNetwork(new(2), 600, 900));
        Directory.CreateDirectory(_folder.PathOf("out"));
        var tables = _folder.Write("out/tables.json", "earlier");
        string[] arguments =
            [Path.Combine(AppContext.BaseDirectory, "frrgrid.dll"), "synth", network, "-k", "6", "--out", tables];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true })!;
        try
        {
            while (_folder.Names("out").Length == 1 && !process.HasExited)
            {
                await Task.Delay(50);
            }

            // SIGTERM takes Ctrl-C's path, and is not ignored when the tests run in the background.
            await ProcessResult.OfAsync(kill, "-TERM", $"{process.Id}");
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        }
        finally
        {
            process.Kill();
        }

        Assert.Equal(130, process.ExitCode);
        Assert.Equal(["tables.json"], _folder.Names("out"));
        Assert.Equal("earlier", File.ReadAllText(tables));
    }
}
