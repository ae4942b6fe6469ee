using System.Text.RegularExpressions;

namespace FrrGrid.Cli.Tests.Manual;

/// <summary>A command that a page shows.</summary>
/// <param name="Text">As typed, with its comment.</param>
/// <param name="Arguments">What follows <c>frrgrid</c>; null for another program.</param>
/// <param name="ExitCodes">Those that the page allows.</param>
internal sealed record Example(string Text, string[]? Arguments, int[] ExitCodes)
{
    public bool NeedsCluster => Arguments is ["silo" or "jobs", ..] || Arguments?.Contains("--redis") == true;
}

/// <summary>Commands to run in order, and the lines that the page quotes of their output.</summary>
internal sealed record Step(Example[] Examples, string[] Quoted);

/// <summary>
/// The examples on a page of the manual. Each <c>$</c> line of a console block can run, and so can a block of nothing but
/// <c>frrgrid</c> lines that need no cluster. The others, and those in tables, work on the reader's own files.
/// </summary>
internal sealed partial class ManualPage
{
    private static readonly int[] Verdicts = [ExitCode.Done, ExitCode.Violated, ExitCode.Undecided];

    public ManualPage(string path)
    {
        var text = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, path)).ReplaceLineEndings("\n");
        foreach (var block in Block().Matches(text).Cast<Match>())
        {
            if (block.Groups["language"].Value == "console")
            {
                Runnable.AddRange(Prompted().Matches(block.Groups["body"].Value).Select(step =>
                    new Step([Parse(step.Groups["command"].Value, [ExitCode.Done])], Lines(step.Groups["output"]))));
                continue;
            }

            var examples = Lines(block.Groups["body"]).Select(line => Parse(line, Verdicts)).ToArray();
            var own = Array.FindAll(examples, example => example.Arguments is not null);
            if (own.Length > 0 && examples.All(CanRun))
            {
                Runnable.Add(new(own, Lines(QuotedOutput().Match(text, block.Index + block.Length).Groups["body"])));
            }
            else
            {
                Others.AddRange(own);
            }
        }

        Others.AddRange(InTable().Matches(text).Select(cell => Parse(Optional().Replace(cell.Value, ""), Verdicts)));
    }

    public static IEnumerable<string> Paths => Directory.GetFiles(Path.Combine(Prerequisite.RepositoryRoot, "docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}")
        .Prepend("README.md");

    public List<Step> Runnable { get; } = [];

    public List<Example> Others { get; } = [];

    /// <summary>Other <c>dotnet</c> commands are passed over: they make no file that an example reads.</summary>
    private static bool CanRun(Example example) =>
        example.Arguments is null ? example.Text.StartsWith("dotnet ", StringComparison.Ordinal) : !example.NeedsCluster;

    private static string[] Lines(Group text) =>
        text.Value.Replace("\\\n", "").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static Example Parse(string command, int[] usualExitCodes) => new(
        command,
        ToolCall().Match(command) is { Success: true } call
            ? call.Groups["arguments"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : null,
        ExitComment().Match(command) is { Success: true } comment ? [comment.Groups[1].Value[0] - '0'] : usualExitCodes);

    [GeneratedRegex("^```(?<language>[a-z]*)\n(?<body>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    // A block that follows at once, or after a line such as "Its output begins:".
    [GeneratedRegex(@"\G\s*(.*\b(output|prints)\b.*:\s*)?```(text)?\n(?!frrgrid |dotnet )(?<body>(?s:.*?))```")]
    private static partial Regex QuotedOutput();

    // A command goes on over the lines that start with four spaces, up to "done".
    [GeneratedRegex(@"^\$ (?<command>.*; do\n(    .*\n)+  done|.*)\n(?<output>((?!\$).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Prompted();

    [GeneratedRegex(@"(?<=^\|.*`)frrgrid [^`]+", RegexOptions.Multiline)]
    private static partial Regex InTable();

    [GeneratedRegex(@"\[.*?\]")]
    private static partial Regex Optional();

    [GeneratedRegex(@"^(frrgrid|dotnet run --project src/FrrGrid\.Cli --) (?<arguments>[^#]*)")]
    private static partial Regex ToolCall();

    [GeneratedRegex("#.*exit(?:s with| code) ([0-9])")]
    private static partial Regex ExitComment();
}
