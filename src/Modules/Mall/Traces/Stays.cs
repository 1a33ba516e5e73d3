using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>Joins one device's traces, given by rising start, into stays.</summary>
internal sealed class Stays(TimeSpan gap)
{
    private readonly long gap = gap.Micros();
    private readonly List<Stay> stays = [];
    private readonly List<int> open = [];

    /// <summary>By rising start.</summary>
    public Span<Stay> All => CollectionsMarshal.AsSpan(stays);

    public void Clear()
    {
        stays.Clear();
        open.Clear();
    }

    /// <summary>Gives the index of the stay that the trace is part of.</summary>
    public int Add(in Trace trace, Place place)
    {
        for (var slot = open.Count - 1; slot >= 0; slot--)
        {
            ref var stay = ref All[open[slot]];
            if (trace.First.At - stay.End > gap)
            {
                open.RemoveAt(slot);
            }
            else if (stay.Place == place)
            {
                stay.Add(trace);
                return open[slot];
            }
        }

        open.Add(stays.Count);
        stays.Add(new Stay(place, trace.First, trace.IsOneOff));
        All[^1].Add(trace);
        return stays.Count - 1;
    }
}
