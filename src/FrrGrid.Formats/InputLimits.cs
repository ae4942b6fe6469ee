namespace FrrGrid.Formats;

/// <summary>Far above real use; they turn a wrong or runaway file into a quick refusal.</summary>
internal static class InputLimits
{
    /// <summary>For files that are held in memory whole. The tables in a tables file are streamed and have no limit.</summary>
    public const int FileBytes = 256 << 20;

    public const int JsonTokenBytes = 16 << 20;
    public const int Nesting = 100;
    public const int Nodes = 1_000_000;
    public const int Links = 2_000_000;
    public const int NameLength = 1_000;

    public static string TooDeep => $"the file is nested more than {Nesting} levels deep, which is the limit.";

    public static string TooLarge => $"the file is larger than {FileBytes >> 20} MB, which is the limit.";
}
