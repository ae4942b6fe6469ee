using FrrGrid.Formats.Reports;

namespace FrrGrid.Cli.Output;

/// <summary>How many destinations got each verdict.</summary>
internal sealed class VerdictCounts
{
    public static readonly Verdict[] InOrder = [Verdict.Resilient, Verdict.Violated, Verdict.Impossible, Verdict.Undecided];

    private readonly int[] _counts = new int[InOrder.Length];

    public int Total => _counts.Sum();

    public int ExitCode => Present.Select(Cli.ExitCode.Of).Aggregate(Cli.ExitCode.Done, Cli.ExitCode.Worse);

    public Tone Tone => ExitCode switch
    {
        Cli.ExitCode.Done => Tone.Good,
        Cli.ExitCode.Undecided => Tone.Doubtful,
        _ => Tone.Bad,
    };

    private IEnumerable<Verdict> Present => InOrder.Where(verdict => this[verdict] > 0);

    public int this[Verdict verdict] => _counts[(int)verdict];

    public void Add(Verdict verdict) => _counts[(int)verdict]++;

    public void Add(VerdictCounts other) => Array.ForEach(InOrder, verdict => _counts[(int)verdict] += other[verdict]);

    /// <summary>Such as "9 of 11 destinations resilient, 2 violated".</summary>
    public override string ToString() => string.Join(", ", Present.Except([Verdict.Resilient])
        .Select(verdict => $"{this[verdict]:N0} {JsonWriting.Word(verdict)}")
        .Prepend($"{this[Verdict.Resilient]:N0} of {Formats.Text.Words.Count(Total, "destination")} resilient"));
}
