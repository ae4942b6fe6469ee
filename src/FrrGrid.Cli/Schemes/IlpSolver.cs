using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using FrrGrid.Schemes.Arborescences;

namespace FrrGrid.Cli.Schemes;

/// <summary>The program that holds OR-Tools, running beside this one. It answers one problem at a time.</summary>
internal sealed class IlpSolver : IDisposable
{
    private const string ToolName = "frrgrid-ilp";

    private readonly Process _process;
    private readonly Task<string> _errors;

    /// <exception cref="InputException">The solver is not installed.</exception>
    public IlpSolver()
    {
        var start = Locate() ?? throw new InputException(
            "The solver is a separate download, because OR-Tools is large. Install the .NET tool FrrGrid.Ilp, " +
            $"so that {ToolName} is beside frrgrid or on the PATH.");
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public async Task<IlpAnswer> SolveAsync(IlpProblem problem, CancellationToken cancellation = default)
    {
        string? line = null;
        try
        {
            await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(problem).AsMemory(), cancellation);
            line = await _process.StandardOutput.ReadLineAsync(cancellation);
        }
        catch (IOException)
        {
            // It has stopped, and says why below.
        }

        // Ctrl-C reaches the solver too, which then answers early.
        cancellation.ThrowIfCancellationRequested();
        return line is not null
            ? JsonSerializer.Deserialize<IlpAnswer>(line)!
            : throw new InvalidOperationException(
                $"{ToolName} stopped. {(await _errors.WaitAsync(cancellation)).Split('\n')[0].Trim()}");
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    /// <summary>Where a build from source left it, else beside the installed frrgrid, else on the search path.</summary>
    private static ProcessStartInfo? Locate()
    {
        var pointer = Path.Combine(AppContext.BaseDirectory, $"{ToolName}.path");
        if (File.Exists(pointer) && File.ReadAllText(pointer).Trim() is var built && File.Exists(built))
        {
            var folder = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
            return new(Path.Combine(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), [built]);
        }

        string[] names = OperatingSystem.IsWindows() ? [$"{ToolName}.exe", $"{ToolName}.cmd"] : [ToolName];
        return (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Prepend(Path.GetDirectoryName(Environment.ProcessPath) ?? "")
            .Where(Path.IsPathFullyQualified)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .Where(File.Exists)
            .Select(path => new ProcessStartInfo(path))
            .FirstOrDefault();
    }
}
