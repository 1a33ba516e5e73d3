using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// Makes traces of readings. A reading can change where its device was at any later time of that day, so the whole
/// day of a device that has new readings is placed again. That makes the result the same in any order of arrival.
/// </summary>
/// <param name="after">Readings of later revisions are new.</param>
internal sealed class PlacedTraces(IStoreReader store, SignalRule rule, Venues venues, long after, DayRange within)
{
    private readonly Track track = new();

    public long Slot { get; init; } = TraceSql.Slot;

    /// <summary>
    /// Keeps the sensors. Each then has the readings that it heard, and the stays at which it was the loudest.
    /// </summary>
    public bool BySensor { get; init; }

    /// <summary>The days that have new readings; null for none.</summary>
    public DayRange? Days { get; } = store.Query(
        Invariant(
            $"SELECT min(local_day), ")
                + Invariant(
                    $"max(local_day) FROM sightings WHERE revision > {after} AND {within.Sql} AND {Reading.Sql}"),
        row => row.IsNull(0) ? null : (DayRange?)new DayRange(row.Whole(0), row.Whole(1)))[0];

    /// <summary>A condition on <c>traces</c>, for those that are out of date.</summary>
    public string OutdatedSql => $"(is_placed = 1 AND {HasNewReadings("traces")})";

    /// <summary>How many readings have to be placed.</summary>
    public long Count() =>
        Days is null
            ? 0
            : store.Whole($"SELECT count(*) FROM sightings WHERE {Reading.Sql} AND {HasNewReadings("sightings")}");

    /// <summary>Adds <see cref="TraceRows"/> for the devices that meet a condition.</summary>
    public void AddTo(ColumnBatch traces, string condition)
    {
        if (Days is null)
        {
            return;
        }

        venues.Prepare(store);
        ReadOnlySpan<Reading> readings = Reading.Load(store, $"{condition} AND {HasNewReadings("sightings")}");
        for (int length; !readings.IsEmpty; readings = readings[length..])
        {
            length = FirstDayLength(readings);
            foreach (var leg in track.LegsOf(readings[..length], venues.Plan(readings[0].Sensor.Venue)))
            {
                AddLeg(traces, readings[leg.First..leg.End], BySensor ? leg.Place : leg.Place with { Sensor = 0 });
            }
        }
    }

    private static int FirstDayLength(ReadOnlySpan<Reading> readings)
    {
        var (first, length) = ((readings[0].Device, readings[0].Sensor.Venue, readings[0].Time.Day), 1);
        while (length < readings.Length
            && (readings[length].Device, readings[length].Sensor.Venue, readings[length].Time.Day) == first)
        {
            length++;
        }

        return length;
    }

    private string HasNewReadings(string table) =>
        Days is not { } days ? "FALSE" : after == 0 ? days.Sql : Invariant($"""
        {days.Sql} AND EXISTS (
            SELECT 1 FROM (SELECT device, local_day FROM sightings WHERE revision > {after} AND {days.Sql} AND {Reading.Sql}) AS added
            WHERE added.device = {table}.device AND added.local_day = {table}.local_day)
        """);

    private void AddLeg(ColumnBatch traces, ReadOnlySpan<Reading> readings, Place place)
    {
        var (isOutside, minRssi) = (rule.Outside.Contains(place.Area), (double)rule.MinRssi / Exact.Scale);
        var open = new Dictionary<(Place Place, bool IsWeak), int>();
        for (int length; !readings.IsEmpty; readings = readings[length..])
        {
            length = Reading.FirstFrameLength(readings);
            var loudest = double.MinValue;
            foreach (ref readonly var reading in readings[..length])
            {
                loudest = Math.Max(loudest, reading.Rssi);
            }

            foreach (ref readonly var reading in readings[..length])
            {
                var isElsewhere = BySensor && reading.Sensor != place;
                Note(traces, open, (place, isOutside || loudest < minRssi), reading, isCounted: !isElsewhere);
                if (isElsewhere)
                {
                    Note(traces, open, (reading.Sensor, true), reading, isCounted: true);
                }
            }
        }
    }

    private void Note(
        ColumnBatch traces, Dictionary<(Place, bool), int> open, (Place Place, bool IsWeak) key, in Reading reading,
        bool isCounted)
    {
        if (!open.TryGetValue(key, out var row) || traces[TraceRows.First, row] / Slot != reading.Time.At / Slot)
        {
            open[key] = row = TraceRows.Begin(traces, reading, key.Place, key.IsWeak);
        }

        traces[TraceRows.Last, row] = reading.Time.At;
        traces[TraceRows.Readings, row] += isCounted ? 1 : 0;
        traces[TraceRows.Ticks, row] |= TraceSql.TickOf(reading.Time.At);
        if (reading.KnownBy == DeviceId.MacAddress)
        {
            traces[TraceRows.Rssi, row] = Math.Max(traces[TraceRows.Rssi, row], (long)(reading.Rssi * Exact.Scale));
        }
    }
}
