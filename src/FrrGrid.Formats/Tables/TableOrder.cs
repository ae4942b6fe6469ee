namespace FrrGrid.Formats.Tables;

internal static class TableOrder
{
    /// <summary>A destination's tables as files list them: the shared one, which has no source, and then each source's.</summary>
    public static IEnumerable<(int? Source, Table Table)> InFileOrder(this DestinationTables tables)
    {
        var own = tables.Sources.Select(source => ((int?)source.Source, source.Table));
        return tables.Shared is { } shared ? own.Prepend((null, shared)) : own;
    }
}
