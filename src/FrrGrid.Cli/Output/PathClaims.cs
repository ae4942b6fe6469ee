namespace FrrGrid.Cli.Output;

/// <summary>Sees to it that no output of a run replaces one of its inputs, or another of its outputs.</summary>
internal sealed class PathClaims
{
    private readonly Dictionary<string, string> _owners =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public PathClaims(IEnumerable<string?> inputs)
    {
        foreach (var input in inputs.OfType<string>().Where(input => input.Length > 0))
        {
            _owners.TryAdd(Resolve(input), "is an input");
        }
    }

    /// <returns><paramref name="path"/>, which may be null.</returns>
    public string? Claim(string? path, string flag)
    {
        if (path is not null && !_owners.TryAdd(Resolve(path), $"this run already writes for {flag}"))
        {
            throw new InputException($"{flag} would overwrite {path}, which {_owners[Resolve(path)]}. Choose another name.");
        }

        return path;
    }

    public static bool AreSame(string a, string b) => Resolve(a) == Resolve(b);

    /// <summary>The full path with every symbolic link followed.</summary>
    private static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        var file =
            new FileInfo(Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(full)) : full);
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
