using System.Runtime.CompilerServices;

namespace FrrGrid.Forwarding;

/// <summary>
/// The forwarding rule: a packet takes the first place of its list whose link is up. It is written here for one scenario and
/// for many at once, for equal-cost groups, and in the report's <c>walk.js</c>. Nothing else reads a list to move a packet.
/// </summary>
internal static class Rule
{
    /// <summary>The first place from this one on whose link is up, or the end of the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstLive<TFailed>(this Routing routing, int place, TFailed failed)
        where TFailed : struct, IFailedLinks
    {
        var links = routing.Links;
        while (failed.Has(links[place]))
        {
            place++;
        }

        return place;
    }

    /// <summary>The next state, or <see cref="Routing.End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Step<TFailed>(this Routing routing, int state, TFailed failed)
        where TFailed : struct, IFailedLinks => routing.NextStates[routing.FirstLive(routing.Start[state], failed)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Step(this Routing routing, int state, bool[] down) => routing.Step(state, new FailedFlags(down));

    /// <summary>How many places of its list a packet passes over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Skipped<TFailed>(this Routing routing, int state, TFailed failed)
        where TFailed : struct, IFailedLinks => routing.FirstLive(routing.Start[state], failed) - routing.Start[state];

    /// <summary>Whether a packet in this state arrives. Plain, and slow when it does not.</summary>
    public static bool Delivers(this Routing routing, int state, bool[] down)
    {
        for (var hops = 0; hops <= routing.States.Count && state != Routing.End; hops++, state = routing.Step(state, down))
        {
            if (routing.HasArrived(state))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The rule with groups: from the first live place of a stop's list to the end of its group. A packet may take any of these
    /// whose link is up. Empty where it is dropped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int End) LiveGroup(this Ways ways, int stop, bool[] down)
    {
        var (first, end) = ways.PlacesOf(stop);
        while (first < end && new FailedFlags(down).Has(ways[first].Link))
        {
            first++;
        }

        var next = Math.Min(first + 1, end);
        while (next < end && ways[next].IsTied)
        {
            next++;
        }

        return (first, next);
    }

    /// <summary>How many places of a <see cref="LiveGroup"/> a packet may take.</summary>
    public static int CountLive(this Ways ways, int first, int end, bool[] down)
    {
        var live = 1;
        for (var place = first + 1; place < end; place++)
        {
            live += new FailedFlags(down).Has(ways[place].Link) ? 0 : 1;
        }

        return live;
    }

    /// <summary>The rule in many scenarios. Each call gives the next place that packets take in some lanes.</summary>
    /// <param name="routing">The lists.</param>
    /// <param name="place">Where to read on; at first, the start of the list.</param>
    /// <param name="waiting">The lanes that have found no link yet.</param>
    /// <param name="down">By link, the lanes in which it has failed.</param>
    /// <param name="next">The state that the place leads to.</param>
    /// <param name="taking">The lanes that take it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TakeNext<TMask>(
        this Routing routing, ref int place, ref TMask waiting, TMask[] down, out int next, out TMask taking)
        where TMask : unmanaged, IMask<TMask>
    {
        while (waiting.Any && (next = routing.NextStates[place]) != Routing.End)
        {
            taking = waiting & ~down[routing.Links[place++]];
            waiting ^= taking;
            if (taking.Any)
            {
                return true;
            }
        }

        (next, taking) = (Routing.End, default);
        return false;
    }
}
