using FrrGrid.Evaluation;
using FrrGrid.Formats;
using FrrGrid.Schemes;
using FrrGrid.Testing;

namespace FrrGrid.Benchmarks;

/// <summary>
/// Delivery rates under clustered failures, beside those computed from the result files that TREE's authors published.
/// </summary>
internal sealed class TreeBenchmark : IBenchmark
{
    private const int Runs = 100_000;

    private static readonly (string Network, double Rate, double[] Shares)[] Published =
    [
        ("AttMpls", 0.5, [0.769, 0.862, 0.921, 0.942]),
        ("AttMpls", 0.6, [0.571, 0.674, 0.758, 0.853]),
        ("Interoute", 0.5, [0.707, 0.791, 0.822, 0.874]),
        ("Interoute", 0.6, [0.561, 0.651, 0.680, 0.756]),
    ];

    public string Name => "tree";

    public string Description => "Paths, one tree and multiple trees against TREE's published delivery rates.";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine("| Network | Rate | Paths | One tree | Multiple trees | Still connected | Largest difference |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var (name, rate, published) in Published)
        {
            // The authors merged parallel links.
            var whole = NetworkFile.Read(Prerequisite.Shared($"data/zoo/gml/{name}.gml"));
            Network network = new(name, whole.Nodes,
                whole.Links.DistinctBy(link => string.CompareOrdinal(link.A, link.B) < 0 ? (link.A, link.B) : (link.B, link.A)));
            string[] schemes = [SchemeCatalog.Edp, SchemeCatalog.OneTree, SchemeCatalog.MultipleTrees];
            var results = new Evaluator(new(network, FailureModel.Clustered, [rate], Runs, 0))
                .Run([.. schemes.Select(scheme => Contender.Of(scheme, network, new() { Name = scheme }, 0))]);
            var shares = results.Select(result => result.Delivered).Append(results[0].Connected).Zip(published).ToArray();
            var cells = string.Join(" | ", shares.Select(share => $"{share.First:0.000} ({share.Second:0.000})"));
            Console.WriteLine(
                $"| {name} | {rate} | {cells} | {shares.Max(share => Math.Abs(share.First - share.Second)):0.000} |");
        }

        return Task.CompletedTask;
    }
}
