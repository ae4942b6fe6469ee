using System.Text.Json;
using FrrGrid.Formats;

namespace FrrGrid.Cli.Tests;

/// <summary>Runs commands as a user would, on files in a scratch folder.</summary>
internal static class Tool
{
    public static string Example(string name) => Path.Combine(Prerequisite.RepositoryRoot, "examples", name);

    public static async Task<ProcessResult> RunAsync(int expectedExit, params string[] arguments)
    {
        var run = await InProcess.RunAsync(arguments);
        Assert.True(run.ExitCode == expectedExit, $"Exit {run.ExitCode}, not {expectedExit}.\n{run.Output}\n{run.Error}");
        Assert.DoesNotContain("   at ", run.Error, StringComparison.Ordinal);
        return run;
    }

    public static string Save(this ScratchFolder folder, string name, TableSet tables)
    {
        TablesFile.Write(tables, folder.PathOf(name));
        return folder.PathOf(name);
    }

    public static string Save(this ScratchFolder folder, string name, Network network) =>
        folder.Save(name, new TableSet(network, []));

    public static string[] Names(this ScratchFolder folder, string below = "") =>
        [.. Directory.GetFileSystemEntries(folder.PathOf(below)).Select(path => Path.GetFileName(path))
            .Order(StringComparer.Ordinal)];

    /// <summary>Standard output, which must hold nothing but one JSON object on each line.</summary>
    public static JsonElement[] Reports(this ProcessResult run) =>
        [.. run.Output.TrimEnd('\n').Split('\n').Select(line => JsonElement.Parse(line))];

    public static JsonElement[] Items(this JsonElement element, string name) => [.. element.GetProperty(name).EnumerateArray()];

    public static string Text(this JsonElement element, string name) => element.GetProperty(name).ToString();
}
