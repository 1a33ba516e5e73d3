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
