using System.Diagnostics;

namespace FrrGrid.Testing;

internal sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(5);

    /// <summary>The tool that was built beside the calling test project.</summary>
    public static string FrrGrid { get; } = Path.Combine(AppContext.BaseDirectory, "frrgrid.dll");

    public static Task<ProcessResult> OfFrrGridAsync(params string[] arguments) => OfAsync("dotnet", [FrrGrid, .. arguments]);

    public static async Task<ProcessResult> OfAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(HangLimit);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }

        return new(process.ExitCode, await output, await error);
    }
}
