namespace LiveInsight.Mall;

/// <summary>A device in a place, from a first reading to a last, with no silence longer than the gap.</summary>
internal struct Stay(Place place, Moment start, bool isOneOff)
{
    private const long LongestUnseen = 2 * Durations.Minute;

    private long slot;
    private long ticks;
    private long slotRssi = Column.Missing;
    private (double Sum, int Count) earlierRssi;

    public readonly Place Place => place;

    public readonly Moment Start => start;

    public long End { get; private set; } = long.MinValue;

    /// <summary>
    /// The five-second ticks that hold a reading. A burst, a repeat, or one signal heard by several sensors counts
    /// once.
    /// </summary>
    public long TimesHeard { get; private set; }

    public bool IsSession { get; private set; }

    /// <summary>When the device was first placed elsewhere since it was last here.</summary>
    public long? LeftAt { get; set; }

    /// <summary>How far its time is counted in <c>people</c>.</summary>
    public long CountedUpTo { get; set; }

    /// <summary>The mean of each slot's loudest signal, in dBm.</summary>
    public readonly double? Rssi => WithSlot() is { Count: > 0 } all ? all.Sum / all.Count / Exact.Scale : null;

    /// <summary>How long it was seen to last.</summary>
    public readonly long Length => End - Start.At;

    /// <summary>
    /// How long it most likely lasted. The device came about half an interval before its first reading, and left as
    /// long after its last. A session states its own length.
    /// </summary>
    public readonly long Dwell =>
        Length + (IsSession || TimesHeard < 2 ? 0 : Math.Min(Length / (TimesHeard - 1), LongestUnseen));

    /// <summary>
    /// Goes by what was seen: by <see cref="Dwell"/>, two readings half a minute apart would turn a passer-by into a
    /// visitor.
    /// </summary>
    public readonly bool IsVisit(long minStay) => !isOneOff && Length >= minStay;

    /// <param name="trace">Begins no earlier than those before it.</param>
    public void Add(in Trace trace)
    {
        if (trace.First.At / TraceSql.Slot != slot)
        {
            (earlierRssi, slotRssi) = (WithSlot(), Column.Missing);
        }

        (slotRssi, LeftAt) = (Math.Max(slotRssi, trace.Rssi), null);
        var known = trace.First.At / TraceSql.Slot == slot ? ticks : 0;
        TimesHeard += long.PopCount(trace.Ticks & ~known);
        (slot, ticks) = (trace.First.At / TraceSql.Slot, known | trace.Ticks);
        End = Math.Max(End, trace.Last);
        IsSession |= trace.IsSession;
    }

    private readonly (double Sum, int Count) WithSlot() =>
        slotRssi == Column.Missing ? earlierRssi : (earlierRssi.Sum + slotRssi, earlierRssi.Count + 1);
}
