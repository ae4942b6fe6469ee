using FrrGrid.Testing;

namespace FrrGrid.Benchmarks.Solving;

/// <summary>One network of <see cref="SyRepBenchmark"/>, in a process that ends when its time or memory does.</summary>
internal sealed class SyRepOneBenchmark : IBenchmark
{
    private const string Solved = "solved";
    private const ulong MostBytes = 4UL << 30;
    private static readonly TimeSpan TimeToVerify = TimeSpan.FromSeconds(0.3);

    public string Name => "syrep-one";

    public string Description => "SECONDS METHOD NETWORK K: one network of `syrep`, in 4 GB.";

    public async Task<bool> SolvesApartAsync(SyRepMethod method, Network network, int k, TimeSpan limit)
    {
        var (program, seconds) = (typeof(IBenchmark).Assembly.Location, $"{limit.TotalSeconds}");
        var run = await ProcessResult.OfAsync("dotnet", program, Name, seconds, method.Name, network.Name, $"{k}");
        var outcome = run.ExitCode == 0 ? run.Output.Trim() : throw new InvalidOperationException(run.Error);
        await Console.Error.WriteLineAsync($"  {method.Name}, {network.Name}, k={k}: {outcome}");
        return outcome == Solved;
    }

    public async Task RunAsync(string[] arguments)
    {
        AppContext.SetData("GCHeapHardLimit", MostBytes);
        GC.RefreshMemoryLimit();
        var (limit, network) = (TimeSpan.FromSeconds(double.Parse(arguments[0], null)), PublicNetworks.Zoo(arguments[2]));
        var (method, k) = (SyRepMethod.All.Single(method => method.Name == arguments[1]), int.Parse(arguments[3], null));
        try
        {
            var solves = await Task.Run(() => method.Solves(network, k, limit)).WaitAsync(limit + TimeToVerify);
            Console.WriteLine(solves ? Solved : "no table in time");
        }
        catch (Exception problem) when (problem is TimeoutException or OutOfMemoryException)
        {
            Console.WriteLine(problem is TimeoutException ? "no table in time" : "out of memory");
        }
    }
}
