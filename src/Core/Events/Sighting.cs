using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>A device seen by a sensor.</summary>
internal static class Sighting
{
    private static readonly ColumnList List = EventColumns.Extend();

    /// <summary>From <see cref="IDeviceHasher"/>; the id itself never enters a batch.</summary>
    public static readonly Column Device = List.Whole("device", Field);

    public static readonly Column Venue = List.Name("venue", Field);
    public static readonly Column Zone = List.Name("zone", Field);
    public static readonly Column Area = List.Name("area", Field);
    public static readonly Column Sensor = List.Name("sensor", Field);
    public static readonly Column Latitude = List.Exact("latitude", Field | Optional);
    public static readonly Column Longitude = List.Exact("longitude", Field | Optional);
    public static readonly Column Rssi = List.Exact("rssi", Field | Optional);

    /// <summary>Seconds.</summary>
    public static readonly Column Dwell = List.Exact("dwell", Field | Optional);

    public static readonly Column IsRandomMac = List.Whole("is_random_mac");

    /// <summary>
    /// Where it came with a signal strength and no place of its own, the <see cref="DeviceId"/>; else 0.
    /// </summary>
    public static readonly Column IsRaw = List.Whole("is_raw");

    public static readonly EventSchema Schema =
        new("sightings", "sightings", List.All, Venue) { GroupsShareInstant = true };
}

/// <summary>What a device was known by. The numbers are stored.</summary>
internal enum DeviceId
{
    None = 0,
    MacAddress = 1,

    /// <summary>Such as a beacon's, a badge's or an app's.</summary>
    Name = 2,
}

/// <summary>Replaces device ids on arrival by a hash keyed with the installation's secret.</summary>
internal interface IDeviceHasher
{
    /// <summary>Writes <see cref="Sighting.Device"/> and what kind of id it is, however the id is spelled.</summary>
    void SetDevice(ColumnBatch sightings, int row, ReadOnlySpan<char> id);
}
