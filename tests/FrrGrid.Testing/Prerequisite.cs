using Xunit;

namespace FrrGrid.Testing;

/// <summary>What some tests need from outside the project. Without it a <c>[SkippableFact]</c> skips, or fails in CI.</summary>
internal static class Prerequisite
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>A path under <c>../shared</c>, which holds the public networks and the independent checkers.</summary>
    public static string Shared(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Require(Path.Exists(path), $"../shared/{relativePath}");
        return path;
    }

    /// <summary>The full path of a program on the search path.</summary>
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"the program {name}");
        return path!;
    }

    public static void Require(bool present, string what)
    {
        if (!present && Environment.GetEnvironmentVariable("CI") == "true")
        {
            throw new InvalidOperationException($"CI must provide {what}.");
        }

        Skip.IfNot(present, $"Needs {what}.");
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FrrGrid.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
