namespace LiveInsight.Mall;

/// <summary>An instant, with the clock that it was read on.</summary>
internal readonly record struct Moment(long At, long Offset, long TimeZone)
{
    /// <summary>Wall-clock seconds since 1970.</summary>
    public long Local => (At / EventTime.MicrosPerSecond) + Offset;

    public long Day => Local / EventTime.SecondsPerDay;
}

/// <summary>See <see cref="TraceSql"/>.</summary>
internal struct Trace
{
    public Place Place;
    public Moment First;
    public long Last;
    public long Readings;

    /// <summary>
    /// A bit for each five seconds of its slot in which it has a reading. Unlike a count, repeats do not change it.
    /// </summary>
    public long Ticks;

    /// <summary>
    /// Its loudest signal, as an <see cref="Exact"/>. Only for a MAC address that brought no place of its own.
    /// </summary>
    public long Rssi;

    /// <summary>
    /// For <c>people</c>: how many the device stands for, from the first reading until <see cref="Until"/>.
    /// </summary>
    public double Weight;

    public long Until;

    /// <summary>
    /// Its place was chosen among the sensors that heard it, so the device was nowhere else meanwhile.
    /// </summary>
    public bool IsPlaced;

    public bool IsRandomised;
    public bool IsWeak;
    public bool IsSession;

    /// <summary>False for staff, fixed equipment and those who opted out.</summary>
    public bool IsPerson;

    /// <summary>A randomised address that came and went too quickly to stand for a person of its own.</summary>
    public bool IsOneOff;

    /// <summary>The device was inside the venue on an earlier day.</summary>
    public bool IsReturning;

    public readonly bool IsInside => IsPerson && !IsWeak;
}

/// <summary>Takes all the traces of one device at a time, by rising start.</summary>
internal interface ITraceTally
{
    void Add(long device, ReadOnlySpan<Trace> traces);
}
