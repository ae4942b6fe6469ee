using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FrrGrid.Formats.Text;

/// <summary>A YAML value: a scalar, a list or a map.</summary>
internal sealed class YamlValue(long line)
{
    public long Line { get; } = line;

    public string? Text { get; init; }

    public List<YamlValue>? Items { get; init; }

    public List<(YamlValue Key, YamlValue Value)>? Pairs { get; init; }

    /// <summary>A map's scalar entries by <see cref="Words.Key"/>.</summary>
    public IEnumerable<(string Key, string Value)> Scalars =>
        (Pairs ?? []).Where(pair => pair.Value.Text is not null).Select(pair => (Words.Key(pair.Key.Text), pair.Value.Text!));

    /// <summary>A map's entry by <see cref="Words.Key"/>.</summary>
    public YamlValue? this[string key] => Pairs?.Find(pair => Words.Key(pair.Key.Text) == key).Value;
}

/// <summary>
/// Builds values from YamlDotNet's events. An alias shares its anchor's value, but counts as if written out,
/// so a file that would expand without bound is refused before anything walks it.
/// </summary>
internal sealed class YamlTree(InputFile file, IParser parser, long mostValues)
{
    private const int AliasedValues = 1_000_000;

    private readonly Dictionary<AnchorName, (YamlValue Value, long Size)> _anchors = [];
    private long _size;

    public static YamlValue Read(InputFile file, string text)
    {
        var parser = new Parser(new StringReader(text));
        try
        {
            parser.Consume<StreamStart>();
            parser.Consume<DocumentStart>();
            var root = new YamlTree(file, parser, (long)text.Length + AliasedValues).ReadValue(depth: 1);
            parser.Consume<DocumentEnd>();
            return root;
        }
        catch (Exception error) when (
            error is YamlException or InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            var hint = text.Contains("{{", StringComparison.Ordinal) ? " If it is a template, render it first." : "";
            var line = error is YamlException yaml ? Math.Max(yaml.Start.Line, yaml.End.Line) : parser.Current?.End.Line ?? 1;
            throw file.Error(
                line,
                $"this is not valid YAML. {(error is YamlException ? error.Message : "A bracket or quote may be open.")}{hint}");
        }
    }

    private YamlValue ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return !_anchors.TryGetValue(alias.Value, out var anchor)
                ? throw file.Error(
                    alias.Start.Line, $"the alias {Words.Quote(alias.Value.Value)} has no finished anchor above it.")
                : (_size += anchor.Size) <= mostValues ? anchor.Value
                : throw file.Error(
                    alias.Start.Line, $"aliases add more than {AliasedValues:N0} values to the file, which is the limit.");
        }

        var (start, sizeBefore) = (parser.Consume<NodeEvent>(), _size++);
        var value = depth > InputLimits.Nesting ? throw file.Error(start.Start.Line, InputLimits.TooDeep) : start switch
        {
            Scalar scalar => new YamlValue(start.Start.Line) { Text = scalar.Value },
            SequenceStart => new(start.Start.Line) { Items = ReadItems(depth + 1) },
            _ => new(start.Start.Line) { Pairs = ReadPairs(depth + 1) },
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (value, _size - sizeBefore);
        }

        return value;
    }

    private List<YamlValue> ReadItems(int depth)
    {
        List<YamlValue> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth));
        }

        return items;
    }

    private List<(YamlValue, YamlValue)> ReadPairs(int depth)
    {
        List<(YamlValue Key, YamlValue Value)> own = [], merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (ReadValue(depth), ReadValue(depth));
            if (key.Text == "<<")
            {
                merged.AddRange((value.Items ?? [value]).SelectMany(map => map.Pairs ?? []));
            }
            else
            {
                own.Add((key, value));
            }
        }

        var taken = merged.Count > 0 ? own.Select(pair => pair.Key.Text).ToHashSet() : null;
        own.AddRange(merged.Where(pair => taken!.Add(pair.Key.Text)));
        return own;
    }
}
