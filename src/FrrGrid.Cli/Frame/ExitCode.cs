namespace FrrGrid.Cli;

/// <summary>The exit codes that scripts depend on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Violated = 1;
    public const int BadInput = 2;
    public const int Undecided = 3;
    public const int JobFailed = 4;
    public const int Interrupted = 130;

    private static readonly int[] MildestFirst = [Done, Undecided, Violated, BadInput, JobFailed, Interrupted];

    public static int Of(Verdict verdict) => verdict switch
    {
        Verdict.Resilient => Done,
        Verdict.Undecided => Undecided,
        _ => Violated,
    };

    /// <summary>The code of a run that had both outcomes. A question left unanswered outweighs any verdict.</summary>
    public static int Worse(int a, int b) => Array.IndexOf(MildestFirst, a) >= Array.IndexOf(MildestFirst, b) ? a : b;
}
