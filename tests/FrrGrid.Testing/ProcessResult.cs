using System.Diagnostics;

namespace FrrGrid.Testing;

internal sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(5);

    /// <summary>Runs the <c>frrgrid</c> that was built beside the calling test project.</summary>
    public static Task<ProcessResult> OfFrrGridAsync(params string[] arguments) =>
        OfAsync("dotnet", [Path.Combine(AppContext.BaseDirectory, "frrgrid.dll"), .. arguments]);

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
