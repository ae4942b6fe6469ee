using System.CommandLine;
using System.Text.RegularExpressions;
using FrrGrid.Cli.Input;
using FrrGrid.Formats.Tables;

namespace FrrGrid.Cli.Output;

/// <summary>Sees to it that no output of a run replaces one of its inputs, or another of its outputs.</summary>
internal sealed partial class PathClaims
{
    private readonly Dictionary<string, string> _owners =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    /// <param name="inputs">The network beside tables in CSV counts too.</param>
    public PathClaims(IEnumerable<string?> inputs)
    {
        foreach (var input in inputs.OfType<string>().Where(input => input.Length > 0))
        {
            _owners.TryAdd(KeyOf(input), "is an input");
            if (!input.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                && CsvTablesWriter.NetworkBeside(input) is var beside
                && File.Exists(beside))
            {
                _owners.TryAdd(KeyOf(beside), $"holds the network of {input}");
            }
        }
    }

    /// <summary>For a command that reads these files, and those that its flags name.</summary>
    public static PathClaims Of(ParseResult parsed, params IEnumerable<string?> inputs) =>
        new(inputs.Concat(InputFileOption.FilesOf(parsed)));

    public static bool AreSame(string a, string b) => Resolve(a) == Resolve(b);

    /// <returns><paramref name="path"/>, which may be null.</returns>
    public string? Claim(string? path, string flag)
    {
        if (path is not null && !_owners.TryAdd(KeyOf(path), $"this run already writes for {flag}"))
        {
            throw new InputException($"{flag} would overwrite {path}, which {_owners[KeyOf(path)]}. Choose another name.");
        }

        return path;
    }

    /// <summary>Which destinations get a proof is not known in advance, so one network's proofs count as one file.</summary>
    private static string KeyOf(string path) => ProofsDestination().Replace(Resolve(path), "*");

    /// <summary>The full path with every symbolic link followed.</summary>
    private static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        FileInfo file = new(Path.GetDirectoryName(full) is { } dir ? Path.Join(Resolve(dir), Path.GetFileName(full)) : full);
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    [GeneratedRegex(@"(?<=\.)[^./\\]+(?=\.proof\.json$)")]
    private static partial Regex ProofsDestination();
}
