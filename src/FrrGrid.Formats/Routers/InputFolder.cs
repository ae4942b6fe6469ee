using System.Text.RegularExpressions;

namespace FrrGrid.Formats.Routers;

internal static class InputFolder
{
    /// <summary>The files that are not hidden, by name, with r2 before r10.</summary>
    public static string[] Files(string folder) => Directory.Exists(folder)
        ? [.. Directory.GetFiles(folder, "*", new EnumerationOptions()).OrderBy(PaddedNumbers, StringComparer.Ordinal)]
        : throw new InputException(
            File.Exists(folder)
                ? $"{folder}: this is a file. Name the folder that holds the files."
                : $"{folder}: there is no such folder.");

    public static string NameOf(string folder) =>
        new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))).Name;

    private static string PaddedNumbers(string path) =>
        Regex.Replace(Path.GetFileName(path), "[0-9]+", digits => digits.Value.PadLeft(12, '0')) + path;
}
