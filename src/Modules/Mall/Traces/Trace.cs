namespace LiveInsight.Mall;

/// <summary>Name keys; 0 where unknown, or where it does not matter.</summary>
internal readonly record struct Place(long Venue, long Zone = 0, long Area = 0, long Sensor = 0)
{
    public static readonly Column[] Columns = [Sighting.Venue, Sighting.Zone, Sighting.Area, Sighting.Sensor];

    /// <summary>In the order of <see cref="Columns"/>.</summary>
    public long this[int index] => index switch { 0 => Venue, 1 => Zone, 2 => Area, _ => Sensor };

    public Place Only(PlaceParts parts) => new(
        (parts & PlaceParts.Venue) != 0 ? Venue : 0,
        (parts & PlaceParts.Zone) != 0 ? Zone : 0,
        (parts & PlaceParts.Area) != 0 ? Area : 0,
        (parts & PlaceParts.Sensor) != 0 ? Sensor : 0);

    // The keys are hashes already.
    public override int GetHashCode() => (Venue + Zone + Area + Sensor).GetHashCode();
}

/// <summary>Stored as numbers.</summary>
[Flags]
internal enum PlaceParts
{
    None = 0,
    Venue = 1,
    Zone = 2,
    Area = 4,
    Sensor = 8,
}

internal static class PlacePartsExtensions
{
    /// <param name="index">Into <see cref="Place.Columns"/>.</param>
    public static bool Has(this PlaceParts parts, int index) => ((int)parts & (1 << index)) != 0;
}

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

    /// <summary>A bit for each five seconds of its slot in which it has a reading. Unlike a count, repeats do not change it.</summary>
    public long Ticks;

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
