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

    /// <summary>
    /// Call it after a trace was added to all of its stays. A placed device is in one place at a time, so its other
    /// stays end once it has been away for as long as a visit takes.
    /// </summary>
    public void Leave(in Trace trace, long minStay)
    {
        for (var slot = open.Count - 1; slot >= 0 && trace is { IsPlaced: true, IsInside: true }; slot--)
        {
            ref var stay = ref All[open[slot]];
            if (stay.End < trace.Last && trace.Last - (stay.LeftAt ??= trace.First.At) >= minStay)
            {
                open.RemoveAt(slot);
            }
        }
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
