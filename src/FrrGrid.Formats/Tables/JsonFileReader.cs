using FrrGrid.Formats.Networks;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats.Tables;

/// <summary>The top level of a JSON file, which turns out to be a tables file or node-link JSON only as it is read.</summary>
internal sealed class JsonFileReader
{
    private readonly InputFile _file;
    private readonly NetworkDraft _draft;
    private readonly NodeLinkReader _lists;
    private string? _format;
    private bool _hasVersion;

    public JsonFileReader(InputFile file)
    {
        (_file, _draft) = (file, new(file));
        _lists = new(_draft);
    }

    /// <summary>Stops before the tables where it can, because they may be gigabytes.</summary>
    public Network ReadNetwork()
    {
        var json = Open();
        while (NextTables(ref json) && !(_lists.HasNodes && _lists.HasLinks && _format is not null))
        {
            json.Skip();
        }

        return BuildNetwork();
    }

    public TableSet ReadTables()
    {
        var json = Open();
        TableSet? tables = null;
        (MemoryStream Bytes, long Line)? early = null;
        while (NextTables(ref json))
        {
            if (tables is not null || early is not null)
            {
                throw json.Error("the file has a second \"tables\".");
            }

            json.ExpectArray("\"tables\"");
            if (_lists.HasNodes && _lists.HasLinks)
            {
                tables = ReadTableList(ref json);
            }
            else
            {
                early = (new(), json.Line);
                json.SkipInto(early.Value.Bytes);
            }
        }

        if (early is var (bytes, firstLine))
        {
            var later = new JsonCursor(_file, bytes, firstLine);
            tables = ReadTableList(ref later);
        }

        if (tables is null)
        {
            throw _file.Error(TablesFile.NoTables);
        }

        return _format == TablesFile.Format && _hasVersion
            ? tables
            : throw _file.Error(
                $"a tables file must say \"format\": \"{TablesFile.Format}\", \"version\": {TablesFile.Version}.");
    }

    private JsonCursor Open()
    {
        var json = new JsonCursor(_file);
        json.ExpectObject("the file");
        return json;
    }

    /// <summary>Reads properties up to the value of "tables"; false at the end of the file.</summary>
    private bool NextTables(ref JsonCursor json)
    {
        while (json.NextValue(out var name))
        {
            var key = Words.Key(name);
            if (key == "tables")
            {
                return true;
            }

            if (key == "format" && json.IsScalar)
            {
                _format = json.Text("\"format\"");
                if (_format == "frrgrid-report")
                {
                    throw json.Error("this is a job's report. Name the network or the tables file that the job used or wrote.");
                }
            }
            else if (key == "version" && json.IsScalar)
            {
                _hasVersion = Numbers.Parse(json.Text(name), '.') == TablesFile.Version;
                if (!_hasVersion && _format == TablesFile.Format)
                {
                    throw json.Error(
                        $"the file has version {Words.Quote(json.Text(name))}, " +
                        $"and this FrrGrid reads version {TablesFile.Version}.");
                }
            }
            else if (!_lists.TryRead(ref json, key))
            {
                json.Skip();
            }
        }

        json.ExpectEnd();
        return false;
    }

    private TableSet ReadTableList(ref JsonCursor json)
    {
        _draft.ListsCables = _draft.IdsAreInUse = true;
        _lists.PreferOwnFields();
        HashSet<string> ids = [];
        foreach (var link in _draft.Links)
        {
            if (link.Id is null or Network.LocalPort or Network.AnyPort || !ids.Add(link.Id))
            {
                throw _file.Error(
                    link.Line, "entries name links by id, so this link needs an id of its own, other than \"local\" and \"*\".");
            }
        }

        var selfLoops = _draft.Links.Where(link => link.A == link.B).Select(link => link.Id!).ToHashSet();
        return new TableListReader(new(BuildNetwork(), _file), selfLoops).Read(ref json);
    }

    private Network BuildNetwork()
    {
        if (!_lists.HasNodes || !_lists.HasLinks)
        {
            throw _file.Error(
                $"this JSON has no list of {(_lists.HasNodes ? "\"links\" or \"edges\"" : "\"nodes\"")}, " +
                "so it is neither a network nor a tables file. For routers' output, use \"frrgrid import frr\".");
        }

        if (_format?.StartsWith("frrgrid-", StringComparison.Ordinal) == true)
        {
            _draft.ListsCables = true;
            _lists.PreferOwnFields();
        }

        _lists.ResolvePositions();
        return _draft.Build();
    }
}
