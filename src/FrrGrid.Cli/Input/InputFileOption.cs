using System.CommandLine;
using FrrGrid.Cli.Commands;

namespace FrrGrid.Cli.Input;

/// <summary>A flag that names a file to read. Being one is what keeps outputs off that file.</summary>
internal sealed class InputFileOption : Option<string>
{
    public InputFileOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description, CustomParser) = (helpName, description, CommonOptions.ParsePath);

    /// <summary>Whether a variable may stand in for the flag.</summary>
    public bool HasVariable { get; init; }

    /// <summary>The files that the command's flags of this kind name.</summary>
    public static IEnumerable<string?> FilesOf(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.OfType<InputFileOption>().Select(option => option.PathIn(parsed));

    private string? PathIn(ParseResult parsed) => HasVariable ? ConnectionFlags.ValueOf(parsed, this) : parsed.GetValue(this);
}
