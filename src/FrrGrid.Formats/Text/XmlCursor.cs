using System.Text;
using System.Xml;

namespace FrrGrid.Formats.Text;

/// <summary>Walks XML by local names. Document type definitions are ignored, so no entity can expand or reach a file.</summary>
internal sealed class XmlCursor
{
    private readonly InputFile _file;
    private readonly XmlReader _reader;
    private readonly int _blankLines;

    private XmlCursor(InputFile file, XmlReader reader, int blankLines) =>
        (_file, _reader, _blankLines) = (file, reader, blankLines);

    public string Name => Words.Key(_reader.LocalName);

    public int Line => _blankLines + ((IXmlLineInfo)_reader).LineNumber;

    public string? this[string attribute] => _reader.GetAttribute(attribute);

    /// <summary>Calls <paramref name="read"/> on the root element.</summary>
    public static void Read(InputFile file, string text, Action<XmlCursor> read)
    {
        var trimmed = text.TrimStart();
        var blankLines = text.AsSpan(0, text.Length - trimmed.Length).Count('\n');
        try
        {
            var settings =
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true };
            using var reader = XmlReader.Create(new StringReader(trimmed), settings);
            reader.MoveToContent();
            var cursor = new XmlCursor(file, reader, blankLines);
            read(cursor);
            while (cursor.Advance())
            {
            }
        }
        catch (XmlException error)
        {
            var cause = error.Message.Contains("undeclared entity", StringComparison.Ordinal)
                ? "entities are not expanded. Write the text out."
                : "this is not valid XML.";
            throw file.Error(blankLines + Math.Max(1, error.LineNumber), $"{cause} {error.Message.Split(" Line ")[0]}");
        }
    }

    /// <summary>Stops on each element inside the current one, except those that the caller reads itself.</summary>
    public IEnumerable<string> Descendants() => Inside().Where(type => type == XmlNodeType.Element).Select(_ => Name);

    public IEnumerable<string> Children()
    {
        var depth = _reader.Depth + 1;
        return Descendants().Where(_ => _reader.Depth == depth);
    }

    /// <summary>The element's own text, trimmed. <paramref name="onElement"/> sees each element inside it.</summary>
    public string Text(Action<string>? onElement = null)
    {
        var (text, depth) = (new StringBuilder(), _reader.Depth + 1);
        foreach (var type in Inside())
        {
            if (type == XmlNodeType.Element)
            {
                onElement?.Invoke(Name);
            }
            else if (type is XmlNodeType.Text or XmlNodeType.CDATA && _reader.Depth == depth)
            {
                text.Append(_reader.Value);
            }
        }

        return text.ToString().Trim();
    }

    public InputException Error(string cause) => _file.Error(Line, cause);

    private IEnumerable<XmlNodeType> Inside()
    {
        var (depth, isEmpty) = (_reader.Depth, _reader.IsEmptyElement);
        while (!isEmpty && Advance() && _reader.Depth > depth)
        {
            yield return _reader.NodeType;
        }
    }

    private bool Advance() => _reader.Read() && (_reader.Depth <= InputLimits.Nesting ? true : throw Error(InputLimits.TooDeep));
}
