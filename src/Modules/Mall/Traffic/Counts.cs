namespace LiveInsight.Mall;

/// <summary>
/// In the order of <c>closed_traffic</c>'s columns. Those before <see cref="Peak"/> add up; those from there to
/// <see cref="CameBack"/> are distinct counts.
/// </summary>
internal enum Count
{
    Readings,
    Visits,

    /// <summary>Microseconds, over all visits.</summary>
    Dwell,
    Band1,
    Band2,
    Band3,
    Band4,
    Band5,
    Peak,
    Devices,
    Randomised,
    OneOffs,
    Visitors,
    Passersby,
    CameBack,

    /// <summary>
    /// Microseconds spent by people, as <see cref="DeviceWeight"/> and calibration count them. It adds up.
    /// </summary>
    Presence,
}

/// <summary>What is counted for one row of <c>traffic</c>.</summary>
/// <param name="sample">A moment of the row, for its clock.</param>
internal sealed class Counts(Moment sample)
{
    public static readonly Count[] Kinds = Enum.GetValues<Count>();

    private static readonly long[] BandEnds =
        [5 * Durations.Minute, 20 * Durations.Minute, 60 * Durations.Minute, 360 * Durations.Minute];

    private readonly long[] values = new long[Kinds.Length];

    public Moment Sample { get; set; } = sample;

    /// <summary>
    /// False when the row was put together from closed totals, whose devices can no longer be told apart.
    /// </summary>
    public bool HasDistinct { get; set; } = true;

    public bool HasPeak { get; set; } = true;

    /// <summary>False for days that were closed before people were estimated.</summary>
    public bool HasPresence { get; set; } = true;

    /// <summary>Each counted once a day. Null where closed totals cannot tell.</summary>
    public (long Visitors, long Passersby)? Daily { get; set; } = (0, 0);

    /// <summary>With <see cref="End"/>, the time that its sightings span.</summary>
    public long First { get; private set; } = sample.At;

    public long End { get; private set; } = sample.At + 1;

    /// <summary>The mean number present, by the sightings.</summary>
    public double? People { get; set; }

    public DoorFigures? Doors { get; set; }

    public bool IsOnlyCounted => Doors is not null && this[Count.Readings] == 0 && this[Count.Presence] == 0;

    /// <summary>The distinct counts that the device being tallied belongs to, a bit for each.</summary>
    public int Marks { get; set; }

    public ref long this[Count count] => ref values[(int)count];

    public decimal? Known(Count count) =>
        (count == Count.Peak ? HasPeak : count < Count.Peak || HasDistinct) ? this[count] : null;

    public void Span(long first, long end) => (First, End) = (Math.Min(First, first), Math.Max(End, end));

    public void AddVisit(long length)
    {
        this[Count.Visits]++;
        this[Count.Dwell] += length;
        var band = Array.BinarySearch(BandEnds, length);
        this[Count.Band1 + (band >= 0 ? band + 1 : ~band)]++;
    }
}
