using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>A sighting that says only which sensor heard a device, and how loudly.</summary>
/// <param name="Sensor">The sensor, with its own venue, zone and area.</param>
/// <param name="Rssi">In dBm.</param>
internal readonly record struct Reading(long Device, bool IsRandomised, Moment Time, Place Sensor, double Rssi)
    : IComparable<Reading>
{
    /// <summary>The sightings that are such readings.</summary>
    public const string Sql = "(is_raw <> 0 AND sensor <> 0)";

    private const long FrameLength = 2 * EventTime.MicrosPerSecond;

    private static readonly Column[] Columns =
    [
        Sighting.Device, Sighting.IsRandomMac, EventColumns.Time, EventColumns.UtcOffset, EventColumns.TimeZone,
        Sighting.Rssi,
        Sighting.IsRaw, .. Place.Columns,
    ];

    public DeviceId KnownBy { get; init; }

    /// <summary>What all sensors hear in the same two seconds of the clock is taken together.</summary>
    public long Frame => Time.At / FrameLength;

    /// <summary>By device, venue and time. The order does not depend on the order of arrival.</summary>
    public static Reading[] Load(IStoreReader store, string condition)
    {
        var rows = store.Load(Sighting.Schema, Invariant($"{Sql} AND {condition}"), Columns);
        var devices = KeyIndex.Of(rows.Values(Sighting.Device));
        var starts = new int[devices.Count + 1];
        foreach (var device in rows.Values(Sighting.Device))
        {
            starts[devices.IndexOf(device) + 1]++;
        }

        for (var number = 1; number < starts.Length; number++)
        {
            starts[number] += starts[number - 1];
        }

        var (readings, next) = (new Reading[rows.Count], starts.ToArray());
        for (var row = 0; row < rows.Count; row++)
        {
            readings[next[devices.IndexOf(rows[Sighting.Device, row])]++] = At(rows, row);
        }

        for (var number = 0; number < devices.Count; number++)
        {
            readings.AsSpan(starts[number]..starts[number + 1]).Sort();
        }

        rows.Release();
        return readings;
    }

    /// <summary>How many readings at the start are of the first one's frame.</summary>
    public static int FirstFrameLength(ReadOnlySpan<Reading> readings)
    {
        var length = 1;
        while (length < readings.Length && readings[length].Frame == readings[0].Frame)
        {
            length++;
        }

        return length;
    }

    public int CompareTo(Reading other)
    {
        var order = Sensor.Venue.CompareTo(other.Sensor.Venue);
        order = order != 0 ? order : Time.At.CompareTo(other.Time.At);
        return order != 0
            ? order
            : (Sensor.Sensor, Sensor.Area, Sensor.Zone, Rssi).CompareTo(
                (other.Sensor.Sensor, other.Sensor.Area, other.Sensor.Zone, other.Rssi));
    }

    private static Reading At(ColumnBatch rows, int row) => new(
        rows[Sighting.Device, row],
        rows[Sighting.IsRandomMac, row] == 1,
        new Moment(rows[EventColumns.Time, row], rows[EventColumns.UtcOffset, row], rows[EventColumns.TimeZone, row]),
        new Place(
            rows[Sighting.Venue, row], rows[Sighting.Zone, row], rows[Sighting.Area, row], rows[Sighting.Sensor, row]),
        (double)rows[Sighting.Rssi, row] / Exact.Scale)
    {
        KnownBy = (DeviceId)rows[Sighting.IsRaw, row],
    };
}

/// <summary>How loudly a sensor hears a device, in dBm.</summary>
internal readonly record struct Level(Place Sensor, double Rssi)
{
    /// <summary>
    /// Each sensor's loudest reading of a frame. A fade only ever weakens a signal, and a repeat adds nothing.
    /// </summary>
    public static void Loudest(ReadOnlySpan<Reading> frame, List<Level> levels)
    {
        levels.Clear();
        foreach (ref readonly var reading in frame)
        {
            var index = 0;
            while (index < levels.Count && levels[index].Sensor.Sensor != reading.Sensor.Sensor)
            {
                index++;
            }

            if (index == levels.Count)
            {
                levels.Add(new Level(reading.Sensor, reading.Rssi));
            }
            else if (reading.Rssi > levels[index].Rssi)
            {
                levels[index] = new Level(reading.Sensor, reading.Rssi);
            }
        }
    }
}
