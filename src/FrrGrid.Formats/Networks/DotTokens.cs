using System.Text;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Networks;

/// <summary>The tokens of Graphviz's DOT language, with one token of look-ahead.</summary>
internal sealed class DotTokens
{
    public const string EdgeOperator = "--";

    private readonly InputFile _file;
    private readonly string _text;
    private int _position;
    private int _scannedLine = 1;
    private string _value = "";
    private Kind _kind;

    public DotTokens(InputFile file, string text)
    {
        (_file, _text) = (file, text);
        Advance();
    }

    private enum Kind
    {
        End,
        Symbol,
        Word,
        Quoted,
    }

    public int Line { get; private set; }

    public bool AtEnd => _kind == Kind.End;

    /// <summary>Whether the next token is this symbol or keyword. Keywords are in any case, and never quoted.</summary>
    public bool At(string token) => _kind is Kind.Symbol or Kind.Word && _value.Equals(token, StringComparison.OrdinalIgnoreCase);

    public bool Take(string token)
    {
        var isThere = At(token);
        if (isThere)
        {
            Advance();
        }

        return isThere;
    }

    public void Expect(string token)
    {
        if (!Take(token))
        {
            throw Expected($"\"{token}\"");
        }
    }

    public string Name(string what)
    {
        var name = new StringBuilder();
        do
        {
            name.Append(_kind is Kind.Word or Kind.Quoted ? _value : throw Expected(what));
            Advance();
        }
        while (Take("+"));
        return name.ToString();
    }

    public InputException Expected(string what) =>
        _file.Error(Line, $"expected {what} but found {(AtEnd ? "the end of the file" : Words.Quote(_value))}.");

    private void Advance()
    {
        SkipSpaceAndComments();
        Line = _scannedLine;
        var start = _position;
        (_kind, _value) = _text.AsSpan(start) switch
        {
            [] => (Kind.End, ""),
            ['-', '-' or '>', ..] => (Kind.Symbol, Cut(2).Replace("->", EdgeOperator)),
            ['"', ..] => (Kind.Quoted, ReadQuoted()),
            ['<', ..] => (Kind.Quoted, ReadHtml()),
            ['-', >= '0' and <= '9' or '.', ..] => (Kind.Word, ReadWord()),
            [var first, ..] => IsWordLetter(first) ? (Kind.Word, ReadWord()) : (Kind.Symbol, Cut(1)),
        };
        _scannedLine += _text.AsSpan(start.._position).Count('\n');
    }

    private static bool IsWordLetter(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' || (letter > '\u007F' && !char.IsWhiteSpace(letter));

    private string Cut(int length) => _text[_position..(_position += length)];

    private string ReadWord()
    {
        var end = _position + 1;
        while (end < _text.Length && IsWordLetter(_text[end]))
        {
            end++;
        }

        // Graphviz would silently read leaf-1 as the two nodes leaf and -1.
        return _text.AsSpan(end) is ['-', >= '0' and <= '9', ..]
            ? throw _file.Error(
                Line,
                "a name with a hyphen needs quotes, " +
                $"as the one that starts with {Words.Quote(_text.AsSpan(_position..end))} does.")
            : Cut(end - _position);
    }

    private string ReadQuoted()
    {
        for (var end = _position + 1; end < _text.Length; end += _text[end] == '\\' ? 2 : 1)
        {
            if (_text[end] == '"')
            {
                return Cut(end + 1 - _position)[1..^1].Replace("\\\"", "\"").Replace("\\\n", "");
            }
        }

        throw _file.Error(Line, "this string has no closing quote.");
    }

    private string ReadHtml()
    {
        var shown = new StringBuilder();
        for (var depth = 0; _position < _text.Length;)
        {
            var letter = _text[_position++];
            depth += letter == '<' ? 1 : letter == '>' ? -1 : 0;
            if (depth == 0)
            {
                return string.Join(' ', shown.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            }

            shown.Append(depth == 1 && letter is not ('<' or '>') ? letter : ' ');
        }

        throw _file.Error(Line, "this \"<\" has no closing \">\".");
    }

    private void SkipSpaceAndComments()
    {
        while (_text.AsSpan(_position) is [var first, ..] rest)
        {
            var length = rest switch
            {
                ['#', ..] or ['/', '/', ..] => rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length,
                ['/', '*', .. var body] => body.IndexOf("*/") is >= 0 and var end
                    ? end + 4
                    : throw _file.Error(_scannedLine, "this comment is never closed."),
                _ => char.IsWhiteSpace(first) ? 1 : 0,
            };
            if (length == 0)
            {
                return;
            }

            _scannedLine += rest[..length].Count('\n');
            _position += length;
        }
    }
}
