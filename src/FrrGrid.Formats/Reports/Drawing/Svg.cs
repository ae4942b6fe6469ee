using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace FrrGrid.Formats.Reports.Drawing;

/// <summary>What every picture is made of.</summary>
internal static class Svg
{
    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params (string Name, object Value)[] attributes)
    {
        var element = new XElement(Namespace + name);
        Array.ForEach(attributes, attribute => element.SetAttributeValue(attribute.Name, attribute.Value));
        return element;
    }

    /// <summary>XML has no way to write most control characters, or half a surrogate pair.</summary>
    public static string Legal(string text) => string.Concat(text.EnumerateRunes()
        .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));

    public static void Save(XElement picture, Stream stream)
    {
        using var xml = XmlWriter.Create(stream, new() { Indent = true, Encoding = new UTF8Encoding(false) });
        picture.Save(xml);
    }
}
