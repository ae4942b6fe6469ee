using FrrGrid.Graphs;

namespace FrrGrid.Formats.Linux;

/// <summary>
/// One router's nftables table for one IP version. Before routing, it copies a packet's mark from the header to the firewall
/// mark, which rules can match. After routing, the out-port tells which choice was taken, and so the new mark. The mark is
/// cleared where a packet enters and leaves the network. Packets for other destinations are left alone.
/// </summary>
internal sealed class MarkRules(LinuxPorts ports, AddressRanges ranges, MarkField field, int bits)
{
    public const int FirewallMask = Choice.HighestMark << FirewallShift;

    private const int FirewallShift = 24;

    private readonly string _family = ranges.Version == 4 ? "ip" : "ip6";
    private readonly int _mask = field.Mask(bits);

    // The header's bits up to the mark's last.
    private readonly int _end = (ranges.Version == 4 ? 8 : 4) + (field.Name == MarkField.Dscp ? 6 : 8) - field.LowestBit;

    // By position, because nft 1.0.6 gets masks on the IPv6 DSCP wrong.
    private string InHeader => $"@nh,{_end - bits},{bits}";

    public static int FirewallMark(int mark) => mark << FirewallShift;

    /// <summary>Lines for <c>nft -f</c>.</summary>
    public IEnumerable<string> Table(string[] ownPorts, Func<AddressRange, RouterEntry[]> entriesFor)
    {
        Dictionary<string, (string Name, string[] Rules)> choosers = [];
        var marks = Enumerable.Range(0, 1 << bits).ToArray();
        var fromOutside = ownPorts is [] ? "" : $"iifname != {{ {string.Join(", ", ownPorts.Select(port => $"\"{port}\""))} }} ";
        string[] byDestination = [.. ByDestination(range => ChainFor(entriesFor(range)))];
        string[][] chains =
        [
            .. marks.Select(mark => Chain($"set_{mark}", Setting(mark))),
            .. choosers.Values.Select(chooser => Chain(chooser.Name, chooser.Rules)),
            Chain("choose", byDestination),
            Chain("read_mark", [
                $"meta mark set meta mark & 0x{~FirewallMask:x}",
                $"{fromOutside}goto set_0",
                .. marks.Skip(1).Select(mark => $"{InHeader} {mark} meta mark set meta mark | 0x{FirewallMark(mark):x}")]),
            Chain("start", ["jump set_0", "goto choose"]),
            Hook("prerouting", ByDestination(range => entriesFor(range) is [] ? "goto set_0" : "goto read_mark")),
            Hook("forward", ["goto choose"]),
            Hook("output", ByDestination(_ => "goto start")),
        ];
        return [$"table {_family} frrgrid {{", .. chains.SelectMany(lines => lines), "}"];

        string ChainFor(RouterEntry[] entries)
        {
            // Later entries without marks need no rule to keep their packets from those below.
            var last = Array.FindLastIndex(entries, entry => entry.List.Any(choice => choice.Mark is not null));
            string[] rules = [.. entries.Take(last + 1).SelectMany(Choosing)];
            var content = string.Join('\n', rules);
            if (rules is not [])
            {
                choosers.TryAdd(content, ($"entries_{choosers.Count}", rules));
            }

            return rules is [] ? "accept" : $"goto {choosers[content].Name}";
        }
    }

    private static string[] Chain(string name, IEnumerable<string> rules) =>
        [$"  chain {name} {{", .. rules.Select(rule => $"    {rule}"), "  }"];

    private static string[] Hook(string hook, IEnumerable<string> rules) =>
        Chain($"on_{hook}", rules.Prepend($"type filter hook {hook} priority mangle;"));

    private IEnumerable<string> ByDestination(Func<AddressRange, string> verdictFor) => ranges.Layers.SelectMany(layer =>
        (string[])[$"{_family} daddr vmap {{", .. layer.Select(range => $"  {range.Prefix} : {verdictFor(range)},"), "}"]);

    private IEnumerable<string> Choosing(RouterEntry entry)
    {
        var (source, inPort, mark) = entry.Selector;
        var match = (source is null ? "" : $"{_family} saddr {{ {string.Join(", ", ranges.OfNode[source.Value])} }} ") +
            (inPort is null ? "" : $"iifname \"{ports.NameOf(Graph.Reverse(inPort.Value))}\" ") +
            (mark is null ? "" : $"{InHeader} {mark} ");
        return entry.List.Where(choice => choice.Mark is not null)
            .Select(choice => $"{match}oifname \"{ports.NameOf(choice.Arc)}\" goto set_{choice.Mark}")
            .Append($"{match}accept");
    }

    private IEnumerable<string> Setting(int mark) =>
        (ranges.Version == 4 ? SettingInIPv4(mark) : [SettingInIPv6(mark)]).Prepend($"{InHeader} {mark} return");

    /// <summary>
    /// Only a named field gets the checksum updated, and nft 1.0.6 sets one only to a constant. So keeping its other bits takes a
    /// rule for each value.
    /// </summary>
    private IEnumerable<string> SettingInIPv4(int mark) => Enumerable.Range(0, 1 << field.Width)
        .Where(value => (value & _mask) != field.ValueOf(mark))
        .Select(value => $"ip {field.Name} {value} ip {field.Name} set {(value & ~_mask) | field.ValueOf(mark)} return");

    /// <summary>It writes the header's first two bytes, since some kernels silently skip the one byte of "ip6 ecn set".</summary>
    private string SettingInIPv6(int mark) =>
        $"@nh,0,16 set @nh,0,16 & 0x{0xffff & ~(((1 << bits) - 1) << (16 - _end)):x} | 0x{mark << (16 - _end):x}";
}
