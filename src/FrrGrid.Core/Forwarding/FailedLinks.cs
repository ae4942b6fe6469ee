using System.Runtime.CompilerServices;

namespace FrrGrid.Forwarding;

/// <summary>One failure scenario, however it is kept. As structs, these cost the <see cref="Rule"/> no call.</summary>
internal interface IFailedLinks
{
    /// <summary>False for <see cref="StateSpace.NoLink"/>, which ends every list.</summary>
    bool Has(int link);
}

/// <param name="down">By link.</param>
internal readonly struct FailedFlags(bool[] down) : IFailedLinks
{
    public bool Has(int link) => (uint)link < (uint)down.Length && down[link];
}

internal readonly struct FailedList(int[] links) : IFailedLinks
{
    /// <summary>They are too few for the library's vector search to pay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int link)
    {
        var has = false;
        foreach (var failed in links)
        {
            has |= failed == link;
        }

        return has;
    }
}

/// <param name="down">By link, the lanes in which it has failed.</param>
/// <param name="lane">The one that counts.</param>
internal readonly struct FailedInLane<TMask>(TMask[] down, int lane) : IFailedLinks
    where TMask : unmanaged, IMask<TMask>
{
    public bool Has(int link) => (uint)link < (uint)down.Length && Lanes.Has(ref down[link], lane);
}
