using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>Who is where in one venue.</summary>
/// <param name="At">On the venue's clock.</param>
internal sealed record Crowd(long Venue, DateTimeOffset At, IReadOnlyList<(long Device, Place Place)> People);

/// <summary>
/// Each device's last place, for those seen within <c>presence</c>. It follows the store's new sightings, so its memory and its work go
/// with the people who are there now. Every process keeps its own, and can build it again.
/// </summary>
internal sealed class Presence(IStore store, IChangeFeed changes, MallSettings settings, DeviceLists lists, TimeProvider time)
{
    private static readonly TimeSpan EquipmentLife = TimeSpan.FromMinutes(5);

    private readonly long span = settings.Visits.Presence.Micros();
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
                    .Where(seen => !uncounted.Contains(seen.Key) && !equipment.Keys.Contains(Habits.KeyOf(seen.Key, key, at.Day)))
                    .Select(seen => (seen.Key, seen.Value.Place))]);
            }

            return (
                [.. venues.Select(venue => CrowdOf(venue.Key, venue.Value))],
                venues.Values.SelectMany(venue => venue.Names).DistinctBy(name => name.Key).ToDictionary());
        }
    }

    private void Forget(long now)
    {
        foreach (var (key, venue) in venues)
        {
            foreach (var (device, seen) in venue.Devices)
            {
                if (seen.Until < now - venue.Lag - span)
                {
                    venue.Devices.Remove(device);
                }
            }

            if (venue.Devices.Count == 0)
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

        var added = startsAfresh
            ? Invariant($"local_day >= {(now / EventTime.MicrosPerDay) - 2} AND {TraceSql.End} >= {now - span}")
            : Invariant($"revision > {readUpTo}");
        var inside = Invariant(
            $"{added} AND device <> 0 AND occurred_at <= {now + span} AND {SignalRule.Of(settings.Visits).IsWeakSql()} = 0");
        var latest = reader.Query(
            $"SELECT venue, max({TraceSql.End}), max(utc_offset) FROM sightings WHERE {inside} GROUP BY 1",
            row => (row.Whole(0), row.Whole(1), row.Whole(2)));
        foreach (var (key, at, offset) in latest)
        {
            var venue = CollectionsMarshal.GetValueRefOrAddDefault(venues, key, out _) ??= new VenueNow();
            (venue.Lag, venue.Offset) = (Math.Clamp(startsAfresh ? 0 : now - at, 0, venue.Lag), offset);
            Note(reader, venue, key, Invariant($"{inside} AND venue = {key} AND {TraceSql.End} >= {now - venue.Lag - span}"));
        }

        if (latest.Count > 0 && (startsAfresh || time.GetUtcNow() - equipment.At > EquipmentLife))
        {
            var days = venues.Values.Select(venue => new Moment(now - venue.Lag, venue.Offset, 0).Day).ToList();
            equipment = (time.GetUtcNow(), new Habits(reader, state, settings.Visits).FixedEquipment(new DayRange(days.Min(), days.Max())));
        }

        return reader.Revision;
    }

    private static void Note(IStoreReader reader, VenueNow venue, long key, string condition)
    {
        var seen = reader.Query(
            $"SELECT device, zone, area, max({TraceSql.End}) FROM sightings WHERE {condition} GROUP BY 1, 2, 3",
            row => (Device: row.Whole(0), Place: new Place(key, row.Whole(1), row.Whole(2)), Until: row.Whole(3)));
        foreach (var (device, place, until) in seen)
        {
            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(venue.Devices, device, out _);
            last = (until, place.Area).CompareTo((last.Until, last.Place.Area)) > 0 ? (place, until) : last;
        }

        var unnamed = seen
            .SelectMany(each => new[] { key, each.Place.Zone, each.Place.Area })
            .Where(name => !venue.Names.ContainsKey(name));
        foreach (var (name, text) in reader.NamesOf(unnamed))
        {
            venue.Names[name] = text;
        }
    }

    private sealed class VenueNow
    {
        /// <summary>How far its freshest sightings were behind the clock. Sensors that report late still show a crowd.</summary>
        public long Lag { get; set; } = long.MaxValue;

        public long Offset { get; set; }

        public Dictionary<long, (Place Place, long Until)> Devices { get; } = [];

        public Dictionary<long, string> Names { get; } = [];
    }
}
