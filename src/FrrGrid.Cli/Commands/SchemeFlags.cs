using System.CommandLine;
using FrrGrid.Schemes;

namespace FrrGrid.Cli.Commands;

/// <summary>The flags that choose a scheme and its settings.</summary>
internal sealed class SchemeFlags
{
    private readonly Option<string> _scheme = new("--scheme")
    {
        Description = $"The construction to start from: {string.Join(", ", SchemeCatalog.Names)}.",
        DefaultValueFactory = _ => SchemeOptions.Heuristic,
    };

    public void AddTo(Command command) => command.Add(_scheme);

    /// <exception cref="InputException">A flag does not fit the scheme or the network.</exception>
    public SchemeOptions Read(ParseResult arguments, Network network)
    {
        SchemeOptions options = new() { Name = arguments.GetRequiredValue(_scheme) };
        SchemeCatalog.Check(network, options);
        return options;
    }
}
