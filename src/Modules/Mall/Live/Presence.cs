using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <param name="Weight">The people that it stands for, before calibration.</param>
internal readonly record struct Present(long Device, Place Place, double Weight);

/// <summary>Who is where in one venue.</summary>
/// <param name="At">On the venue's clock.</param>
internal sealed record Crowd(long Venue, DateTimeOffset At, IReadOnlyList<Present> Devices);

/// <summary>
/// Each device's place, for those seen within <c>presence</c>. It follows the store's new sightings, so its memory and
/// its work go with the people who are there now. Every process keeps its own, and can build it again.
/// </summary>
internal sealed class Presence(
    IStore store, IChangeFeed changes, MallSettings settings, DeviceLists lists, Venues plans, TimeProvider time)
{
    // Sightings that come later than this are history, as from an old file, and nobody's present.
    private const long LongestLag = 15 * Durations.Minute;

    // A device is remembered this much longer than it counts, since its weight depends on how long it has stayed.
    private const long Memory = 10 * Durations.Minute;

    private static readonly TimeSpan EquipmentLife = TimeSpan.FromMinutes(5);

    private readonly long span = settings.Visits.Presence.Micros();
    private readonly SignalRule rule = SignalRule.Of(settings.Visits);
    private readonly Dictionary<long, VenueNow> venues = [];
    private readonly Lock gate = new();
    private (DateTimeOffset At, HashSet<long> Keys) equipment = (DateTimeOffset.MinValue, []);
    private long? readUpTo;

    /// <summary>The venues in which anyone was seen lately, and the names of their places.</summary>
    public (IReadOnlyList<Crowd> Crowds, Dictionary<long, string> Names) Now(CancellationToken cancel)
    {
        var uncounted = lists.Uncounted();
        lock (gate)
        {
            var now = EventTime.Micros(time.GetUtcNow());
            Forget(now);
            if (readUpTo is null || readUpTo < changes.Revision)
            {
                readUpTo = store.Read(reader => CatchUp(reader, now), cancel);
                Forget(now);
            }

            Crowd CrowdOf(long key, VenueNow venue)
            {
                var at = new Moment(now - venue.Lag, venue.Offset, 0);
                return new Crowd(key, EventTime.At(at.At, at.Offset), [.. venue.Devices
                    .Where(seen => seen.Value.Until >= at.At - span && !rule.Outside.Contains(seen.Value.Place.Area))
                    .Where(seen =>
                        !uncounted.Contains(seen.Key) && !equipment.Keys.Contains(Habits.KeyOf(seen.Key, key, at.Day)))
                    .Select(seen => new Present(seen.Key, seen.Value.Place, seen.Value.Weight(settings.Visits)))]);
            }

            return (
                [.. venues.Select(venue => CrowdOf(venue.Key, venue.Value)).Where(crowd => crowd.Devices.Count > 0)],
                venues.Values.SelectMany(venue => venue.Names).DistinctBy(name => name.Key).ToDictionary());
        }
    }

    private void Forget(long now)
    {
        foreach (var (key, venue) in venues)
        {
            var isAnyoneThere = false;
            foreach (var (device, seen) in venue.Devices)
            {
                isAnyoneThere |= seen.Until >= now - venue.Lag - span;
                if (seen.HeardAt < now - venue.Lag - span - Memory)
                {
                    venue.Devices.Remove(device);
                }
            }

            if (!isAnyoneThere)
            {
                venues.Remove(key);
            }
        }
    }

    private long CatchUp(IStoreReader reader, long now)
    {
        var state = MallState.Of(reader);
        var startsAfresh = readUpTo is null || state.RewrittenAt > readUpTo;
        if (startsAfresh)
        {
            venues.Clear();
        }

        var added = Invariant($"""
            revision > {(startsAfresh ? 0 : readUpTo)} AND local_day >= {(now / EventTime.MicrosPerDay) - 2}
            AND device <> 0 AND occurred_at <= {now + span}
            """);
        var latest = reader.Query(
            Invariant($"""
                SELECT venue, max({TraceSql.End}), max(utc_offset) FROM sightings
                WHERE {added} AND {TraceSql.End} >= {now - (startsAfresh ? span : Math.Max(span, LongestLag))} GROUP BY 1
                """),
            row => (row.Whole(0), row.Whole(1), row.Whole(2)));
        foreach (var (key, at, offset) in latest)
        {
            var venue = CollectionsMarshal.GetValueRefOrAddDefault(venues, key, out _) ??= new VenueNow();
            (venue.Lag, venue.Offset) = (Math.Clamp(startsAfresh ? 0 : now - at, 0, venue.Lag), offset);
            var recent =
                Invariant($"{added} AND venue = {key} AND {TraceSql.End} >= {now - venue.Lag - span - Memory}");
            Note(reader, venue, key, recent);
        }

        if (latest.Count > 0 && (startsAfresh || time.GetUtcNow() - equipment.At > EquipmentLife))
        {
            var days = venues.Values.Select(venue => new Moment(now - venue.Lag, venue.Offset, 0).Day).ToList();
            equipment = (time.GetUtcNow(),
                new Habits(reader, state, settings.Visits).FixedEquipment(new DayRange(days.Min(), days.Max())));
        }

        return reader.Revision;
    }

    private void Note(IStoreReader reader, VenueNow venue, long key, string condition)
    {
        LiveDevice DeviceOf(long device) =>
            CollectionsMarshal.GetValueRefOrAddDefault(venue.Devices, device, out _) ??= new();

        var inside = TraceSql.Traces(reader, rule, $"{condition} AND {rule.IsWeakSql()} = 0", takesReadings: true);
        var traces = reader.Load(new TableSchema($"({inside}) AS pieces", TraceRows.Schema.Columns), "TRUE");
        for (var row = 0; row < traces.Count; row++)
        {
            DeviceOf(traces[TraceRows.Device, row]).See(TraceRows.Read(traces, row));
        }

        plans.Prepare(reader);
        var (readings, levels) = (Reading.Load(reader, condition), new List<Level>());
        for (int first = 0, end; first < readings.Length; first = end)
        {
            var device = readings[first].Device;
            end = Array.FindIndex(readings, first, reading => reading.Device != device) is >= 0 and var next
                ? next
                : readings.Length;
            DeviceOf(device).Locate(readings.AsSpan(first..end), plans.Plan(key), levels);
        }

        var unnamed = venue.Devices.Values
            .SelectMany(device => new[] { key, device.Place.Zone, device.Place.Area })
            .Where(name => name != NameKey.Unknown && !venue.Names.ContainsKey(name))
            .ToHashSet();
        foreach (var (name, text) in unnamed.Count > 0 ? plans.NamesOf(reader, unnamed) : [])
        {
            venue.Names[name] = text;
        }
    }

    private sealed class VenueNow
    {
        /// <summary>
        /// How far its freshest sightings were behind the clock. Sensors that report late still show a crowd.
        /// </summary>
        public long Lag { get; set; } = long.MaxValue;

        public long Offset { get; set; }

        public Dictionary<long, LiveDevice> Devices { get; } = [];

        public Dictionary<long, string> Names { get; } = [];
    }
}
