namespace FrrGrid.Benchmarks;

/// <summary>One experiment. It prints its figures as the Markdown table that the manual shows.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    Task RunAsync(string[] arguments);
}
