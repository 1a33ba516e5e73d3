using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>A device in a place, from a first reading to a last, with no silence longer than the gap.</summary>
internal record struct Stay(Place Place, Moment Start, long End, long Readings, bool IsSession, bool IsOneOff)
{
    public readonly long Length => End - Start.At;

    public readonly bool IsVisit(long minStay) => !IsOneOff && Length >= minStay;
}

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
                stay.End = Math.Max(stay.End, trace.Last);
                stay.Readings += trace.Readings;
                stay.IsSession |= trace.IsSession;
                return open[slot];
            }
        }

        open.Add(stays.Count);
        stays.Add(new Stay(place, trace.First, trace.Last, trace.Readings, trace.IsSession, trace.IsOneOff));
        return stays.Count - 1;
    }
}

internal static class Durations
{
    public const long Minute = 60 * EventTime.MicrosPerSecond;

    public static long Micros(this TimeSpan span) => span.Ticks / TimeSpan.TicksPerMicrosecond;
}
