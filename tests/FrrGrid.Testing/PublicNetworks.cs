using FrrGrid.Formats;

namespace FrrGrid.Testing;

/// <summary>The Topology Zoo and SNDlib from <c>../shared</c>, and the answers that are known for them.</summary>
internal static class PublicNetworks
{
    public static Network Zoo(string name) => NetworkFile.Read(Prerequisite.Shared($"data/zoo/gml/{name}.gml"));

    /// <param name="onlyPaperSet">Just the 243 connected networks of the edition that SyRep used.</param>
    public static Network[] WholeZoo(bool onlyPaperSet = false) =>
        [.. Rows("data/zoo/networks.tsv").Where(row => !onlyPaperSet || row[4] == "yes").Select(row => Zoo(row[0]))];

    public static Network[] Sndlib() =>
        [.. Directory.GetFiles(Prerequisite.Shared("data/sndlib"), "*.gml").Order(StringComparer.Ordinal)
            .Select(path => NetworkFile.Read(path))];

    /// <summary>By network and k, one letter for each node: y if a table exists, n if none does, ? if that is unknown.</summary>
    public static Dictionary<(string Network, int K), string> KnownVerdicts() =>
        Rows("data/verdicts.tsv").ToDictionary(row => (row[0], int.Parse(row[1], null)), row => row[2]);

    public static bool Contradicts(this Verdict verdict, char known) =>
        (verdict, known) is (Verdict.Resilient, 'n') or (Verdict.Impossible, 'y');

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Prerequisite.Shared(file)).Skip(1).Select(line => line.Split('\t'));
}
