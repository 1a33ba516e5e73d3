using System.Globalization;

namespace LiveInsight.Tests.Mall;

/// <summary>
/// The formulas of docs/mall.md with their default thresholds, written as plainly as possible, straight from the
/// sightings.
/// </summary>
internal sealed class NaiveTraffic
{
    public static readonly string[] Measures =
        [
            "readings", "devices", "visitors", "passersby", "one_off_devices", "returning_visitors", "visits",
            "avg_dwell_seconds",
            "visits_5_to_20m", "peak_occupancy",
        ];

    private static readonly string[] Places = ["venue", "zone", "area", "sensor"];

    private readonly List<Reading> readings;
    private readonly TimeZoneInfo zone;

    public NaiveTraffic(IEnumerable<Seen> sightings, TimeZoneInfo zone, string staff, int minRssi)
    {
        this.zone = zone;
        readings = [.. sightings.Select(seen =>
            new Reading(seen, TimeZoneInfo.ConvertTime(seen.Time, zone)) { IsWeak = seen.Rssi < minRssi })];
        foreach (var device in readings.GroupBy(reading => (reading.Seen.Device, reading.Seen.Venue)))
        {
            var fixedDays = device.GroupBy(reading => reading.Start.Date)
                .Where(day => day.SelectMany(HoursOf).Distinct().Count() >= 10)
                .Select(day => day.Key).ToList();
            foreach (var stay in Stays(device, gapMinutes: 30))
            {
                var isBrief = Length(stay).TotalMinutes < 1
                    || (TimesHeard(stay) < 3 && !stay.Exists(reading => reading.Seen.Dwell > 0));
                foreach (var reading in stay)
                {
                    reading.IsOneOff = isBrief && device.Key.Device.StartsWith("02:", StringComparison.Ordinal);
                    reading.IsPerson = device.Key.Device != staff
                        && !fixedDays.Exists(day => (reading.Start.Date - day).Days is >= 0 and <= 7);
                    reading.IsReturning = device.Any(other => !other.IsWeak && other.Start.Date < reading.Start.Date);
                }
            }
        }
    }

    public string[] Answer(Query query)
    {
        var levels = query.By.Concat(query.Where.Select(filter => filter.Dimension)).Intersect(Places[1..]);
        var chosen = readings.FindAll(reading => query.Where.All(filter =>
            !Places.Contains(filter.Dimension) || filter.Values.Contains(Text(filter.Dimension, reading, default))));
        var stays = chosen.Where(reading => reading is { IsPerson: true, IsWeak: false })
            .GroupBy(reading => (
                reading.Seen.Device,
                reading.Seen.Venue,
                string.Join('|', query.By.Intersect(Places).Select(name => Text(name, reading, default)))))
            .SelectMany(same => Stays(same, levels.Any() ? 10 : 30))
            .ToList();
        var visits = stays.FindAll(IsVisit);
        var visiting = visits.SelectMany(visit => visit).ToHashSet();
        var begun = visits.Where(visit => Holds(query, visit[0].Start))
            .ToLookup(visit => Key(query, visit[0], visit[0].Start), Dwell);
        var minutes = stays.SelectMany(MinutesOf, (stay, minute) => (First: stay[0], Minute: minute))
            .Where(touch => Holds(query, touch.Minute))
            .CountBy(touch => (Row: Key(query, touch.First, touch.Minute), touch.Minute))
            .ToLookup(count => count.Key.Row, count => count.Value);

        var rows = chosen.Where(reading => Holds(query, reading.Start))
            .GroupBy(reading => Key(query, reading, reading.Start)).Select(row =>
        {
            HashSet<string> Devices(Func<Reading, bool> which) =>
                [.. row.Where(which).Select(reading => reading.Seen.Device)];

            var visitors = Devices(visiting.Contains);
            var passersby =
                Devices(reading => reading is { IsPerson: true, IsOneOff: false }).Except(visitors).ToList();
            var lengths = begun[row.Key].ToList();
            decimal?[] figures =
            [
                row.Count(), Devices(_ => true).Count, visitors.Count, passersby.Count,
                Devices(reading => reading.IsPerson).Except(visitors).Except(passersby).Count(),
                Devices(reading => visiting.Contains(reading) && reading.IsReturning).Count,
                lengths.Count,
                Measure.Ratio(lengths.Sum(length => (decimal)length.Ticks / TimeSpan.TicksPerSecond), lengths.Count),
                lengths.Count(length => length.TotalMinutes is >= 5 and < 20), minutes[row.Key].DefaultIfEmpty().Max(),
            ];
            return row.Key + string.Join(' ', figures.Select(figure => ResultFormats.Text(figure)));
        });
        return [.. (query is { By.Count: 0, Window: null } ? rows.DefaultIfEmpty("0 0 0 0 0 0 0  0 0") : rows)
            .Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<int> HoursOf(Reading reading) =>
        Enumerable.Range(reading.Start.Hour, 24 - reading.Start.Hour)
            .Where(hour => reading.Start.Date.AddHours(hour) <= reading.End.DateTime);

    private static TimeSpan Length(List<Reading> stay) => stay.Max(reading => reading.End) - stay[0].Start;

    private static int TimesHeard(List<Reading> stay) =>
        stay.DistinctBy(reading => reading.Start.ToUnixTimeSeconds() / 5).Count();

    private static TimeSpan Dwell(List<Reading> stay) => stay.Exists(reading => reading.Seen.Dwell > 0)
        ? Length(stay)
        : Length(stay) + TimeSpan.FromMicroseconds(
            Math.Min((long)Length(stay).TotalMicroseconds / (TimesHeard(stay) - 1), 120_000_000));

    private static bool IsVisit(List<Reading> stay) => !stay[0].IsOneOff && Length(stay).TotalMinutes >= 1;

    private static List<List<Reading>> Stays(IEnumerable<Reading> readings, int gapMinutes)
    {
        var stays = new List<List<Reading>>();
        foreach (var reading in readings.OrderBy(reading => reading.Start))
        {
            if (stays.Count == 0 || (reading.Start - stays[^1].Max(earlier => earlier.End)).TotalMinutes > gapMinutes)
            {
                stays.Add([]);
            }

            stays[^1].Add(reading);
        }

        return stays;
    }

    private static string Text(string dimension, Reading? reading, DateTimeOffset time) => dimension switch
    {
        "venue" => reading!.Seen.Venue,
        "zone" => reading!.Seen.Zone,
        "area" => reading!.Seen.Area,
        "sensor" => reading!.Seen.Sensor,
        "hour" => time.Hour.ToString(CultureInfo.InvariantCulture),
        _ => time.DayOfWeek.ToString(),
    } ?? "";

    private static bool Holds(Query query, DateTimeOffset time)
    {
        long On(TimeBound bound) => bound.IsWallClock ? EventTime.Micros(time.DateTime) : EventTime.Micros(time);

        return (query.From is not { } from || On(from) >= from.Micros) && (query.To is not { } to || On(to) < to.Micros)
            && query.Where.All(filter =>
                Places.Contains(filter.Dimension) || filter.Values.Contains(Text(filter.Dimension, null, time)));
    }

    private IEnumerable<DateTimeOffset> MinutesOf(List<Reading> stay)
    {
        var (end, isSession) = (stay[0].Start + Length(stay), stay.Exists(reading => reading.Seen.Dwell > 0));
        var first = stay[0].Start.AddSeconds(-stay[0].Start.Second);
        for (var minute = first; isSession ? minute < end : minute <= end; minute = minute.AddMinutes(1))
        {
            yield return TimeZoneInfo.ConvertTime(minute, zone);
        }
    }

    private string Key(Query query, Reading reading, DateTimeOffset time)
    {
        DateTimeOffset Midnight(DateTime day) => new(day, zone.GetUtcOffset(day));

        DateTimeOffset? start = query.Window?.Name switch
        {
            null => null,
            "day" => Midnight(time.Date),
            "week" => Midnight(time.Date.AddDays(-(((int)time.DayOfWeek + 6) % 7))),
            "month" => Midnight(time.Date.AddDays(1 - time.Day)),
            _ => time.AddSeconds(-(time.TimeOfDay.TotalSeconds % query.Window.Seconds)),
        };
        return (start is null ? "" : $"{ResultFormats.Text(start)} ")
            + string.Concat(query.By.Select(dimension => $"{Text(dimension, reading, time)} "));
    }

    private sealed class Reading(Seen seen, DateTimeOffset start)
    {
        public Seen Seen => seen;

        public DateTimeOffset Start => start;

        public DateTimeOffset End => start.AddSeconds(seen.Dwell ?? 0);

        public bool IsWeak { get; init; }

        public bool IsOneOff { get; set; }

        public bool IsPerson { get; set; }

        public bool IsReturning { get; set; }
    }
}
