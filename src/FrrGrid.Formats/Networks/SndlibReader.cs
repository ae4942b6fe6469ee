using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Networks;

/// <summary>
/// SNDlib's native and XML formats. Only nodes and links are read; demands have the same shape and are not links.
/// </summary>
internal static class SndlibReader
{
    public static void ReadNative(string text, NetworkDraft draft)
    {
        (string Name, int Line)? section = null;
        var line = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            line++;
            var words = text[range].Split('#', 2)[0].Replace("(", " ( ").Replace(")", " ) ")
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            switch (section?.Name, words)
            {
                case (null, [var name, "("]) when Words.Key(name) is "nodes" or "links":
                    section = (name.ToUpperInvariant(), line);
                    break;
                case (null, _) or (_, []):
                    break;
                case (_, [")"]):
                    section = null;
                    break;
                case ("NODES", [var id]):
                    draft.Add(new NodeDraft(line) { Id = id });
                    break;
                case ("NODES", [var id, "(", var x, var y, ")"]):
                    draft.Add(new NodeDraft(line) { Id = id, X = Numbers.Coordinate(x.TrimEnd(',')), Y = Numbers.Coordinate(y) });
                    break;
                case ("LINKS", [var id, "(", var a, var b, ")", .. var costs]):
                    var link = new LinkDraft(line) { Id = id, A = a, B = b };
                    draft.SetAttribute(link, "routingcost", costs is [not "(", _, var routingCost, ..] ? routingCost : "");
                    draft.Add(link);
                    break;
                default:
                    throw draft.File.Error(line, section.Value.Name == "NODES"
                        ? "expected a node as \"NAME ( X Y )\", or the \")\" that closes NODES."
                        : "expected a link as \"NAME ( SOURCE TARGET ) ...\", or the \")\" that closes LINKS.");
            }
        }

        if (section is { } open)
        {
            throw draft.File.Error(open.Line, $"the file ends before {open.Name} is closed.");
        }

        DropUnusedCosts(draft);
    }

    public static void ReadXml(XmlCursor xml, NetworkDraft draft)
    {
        foreach (var name in xml.Descendants())
        {
            if (name == "node")
            {
                var node = new NodeDraft(xml.Line) { Id = xml["id"] };
                foreach (var axis in xml.Descendants().Where(inner => inner is "x" or "y"))
                {
                    node.Set(axis, xml.Text());
                }

                draft.Add(node);
            }
            else if (name == "link")
            {
                var link = new LinkDraft(xml.Line) { Id = xml["id"] };
                foreach (var key in xml.Children())
                {
                    link.Set(draft.FieldOf(key), xml.Text());
                }

                draft.Add(link);
            }
        }

        DropUnusedCosts(draft);
    }

    /// <summary>The routing cost is a required field, and zero where an instance has none.</summary>
    private static void DropUnusedCosts(NetworkDraft draft)
    {
        foreach (var link in draft.Links.Where(link => Numbers.Coordinate(link.WeightText) == 0))
        {
            link.WeightText = null;
        }
    }
}
