using System.Globalization;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>Names one result row.</summary>
/// <param name="Start">Seconds since 1970: on the wall clock for a calendar window, else in UTC.</param>
internal readonly record struct RowKey(long Start, Place Place, int Hour, int Weekday, long Door = 0);

/// <summary>A query, in keys and numbers. Users' text never enters the SQL.</summary>
internal sealed class Question
{
    public static readonly string[] Hours =
        [.. Enumerable.Range(0, 24).Select(hour => hour.ToString(CultureInfo.InvariantCulture))];
    public static readonly string[] Weekdays =
        ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    private readonly HashSet<long>?[] allowed = new HashSet<long>?[Place.Columns.Length];
    private readonly int hours = ~0, weekdays = ~0;
    private readonly bool byHour, byWeekday, byDoor;
    private readonly HashSet<long>? doors;
    private readonly long closedBefore;

    /// <param name="closedBefore">Earlier days are left out.</param>
    public Question(Query query, long closedBefore)
    {
        (Query, this.closedBefore, By) = (query, closedBefore, PartsOf(query.By));
        Needed = By | PartsOf(query.Where.Select(filter => filter.Dimension));
        (byHour, byWeekday) = (query.By.Contains("hour"), query.By.Contains("weekday"));
        byDoor = query.By.Contains("door");
        foreach (var filter in query.Where)
        {
            if (filter.Dimension == "door")
            {
                var keys = filter.Values.Select(value => NameKey.Of(DoorCount.Door, value)).ToHashSet();
                (doors ??= keys).IntersectWith(keys);
            }

            if (Array.FindIndex(Place.Columns, column => column.Name == filter.Dimension) is >= 0 and var index)
            {
                var keys = filter.Values.Select(value => NameKey.Of(Place.Columns[index], value)).ToHashSet();
                (allowed[index] ??= keys).IntersectWith(keys);
            }

            hours &= filter.Dimension == "hour" ? MaskOf(filter, Hours) : ~0;
            weekdays &= filter.Dimension == "weekday" ? MaskOf(filter, Weekdays) : ~0;
        }
    }

    public Query Query { get; }

    public PlaceParts By { get; }

    /// <summary>What it groups or filters by.</summary>
    public PlaceParts Needed { get; }

    public bool NeedsHours => byHour || hours != ~0;

    public bool NeedsWeekdays => byWeekday || weekdays != ~0;

    /// <summary>Only counts have doors.</summary>
    public bool NeedsDoors => byDoor || doors is not null;

    /// <summary>A result row may take in several places that the filters name.</summary>
    public bool JoinsPlaces => allowed.Index().Any(keys => keys.Item?.Count > 1 && !By.Has(keys.Index));

    /// <summary>The local days that it can touch. No clock is a whole day from UTC.</summary>
    public DayRange Days => new(
        Math.Max(closedBefore,
            Query.From is { } from ? (from.Micros / EventTime.MicrosPerDay) - (from.IsWallClock ? 0 : 1) : 0),
        Query.To is { } to ? ((to.Micros - 1) / EventTime.MicrosPerDay) + (to.IsWallClock ? 0 : 1) : DayRange.All.Last);

    public string VenueSql => allowed[0] switch
    {
        null => "TRUE",
        { Count: 0 } => "FALSE",
        var venues => $"venue IN ({string.Join(", ", venues.Select(venue => Invariant($"{venue}")))})",
    };

    /// <summary>A condition that a stretch of time comes within a margin of the bounds.</summary>
    public string TouchesSql(string first, string last, long margin)
    {
        static string On(TimeBound bound, string time) => bound.IsWallClock ? $"{time} + utc_offset * 1000000" : time;

        return (Query.From is { } from ? Invariant($"{On(from, last)} >= {from.Micros - margin}") : "TRUE")
            + (Query.To is { } to ? Invariant($" AND {On(to, first)} < {to.Micros + margin}") : "");
    }

    /// <summary>A query that names no measure wants all that a closed day keeps.</summary>
    public bool Asks(string measure) => Query.Measures.Count == 0 || Query.Measures.Contains(measure);

    public bool AllowsDoor(long door) => doors?.Contains(door) != false;

    /// <summary>The next instant at which a row or a bound can change.</summary>
    public long StepEnd(Moment moment)
    {
        var step = Math.Min(Query.Window?.Seconds ?? 3600, 3600) * EventTime.MicrosPerSecond;
        var offset = moment.Offset * EventTime.MicrosPerSecond;
        var end = moment.At + step - ((moment.At + offset) % step);
        foreach (var bound in (ReadOnlySpan<TimeBound?>)[Query.From, Query.To])
        {
            var edge = bound?.Micros - (bound?.IsWallClock == true ? offset : 0);
            end = edge > moment.At && edge < end ? edge.Value : end;
        }

        return end;
    }

    public bool Allows(Place place)
    {
        for (var index = 0; index < allowed.Length; index++)
        {
            if (allowed[index]?.Contains(place[index]) == false)
            {
                return false;
            }
        }

        return true;
    }

    public bool Holds(Moment moment)
    {
        long On(TimeBound bound) => moment.At + (bound.IsWallClock ? moment.Offset * EventTime.MicrosPerSecond : 0);

        return moment.Day >= closedBefore
            && (Query.From is not { } from || On(from) >= from.Micros)
            && (Query.To is not { } to || On(to) < to.Micros)
            && ((hours >> HourOf(moment)) & (weekdays >> WeekdayOf(moment)) & 1) == 1;
    }

    public RowKey KeyOf(Moment moment, Place place, long door = 0) => new(
        Query.Window is not { } window ? 0 : window.Start(moment.Local) - (window.IsCalendar ? 0 : moment.Offset),
        place.Only(By),
        byHour ? HourOf(moment) : 0,
        byWeekday ? WeekdayOf(moment) : 0,
        byDoor ? door : 0);

    /// <summary>The <c>window_start</c> of a row.</summary>
    /// <param name="sample">Any moment of the row.</param>
    /// <param name="names">Holds its time zone's name.</param>
    public DateTimeOffset? StartOf(RowKey key, Moment sample, Dictionary<long, string> names) => Query.Window switch
    {
        null => null,
        { IsCalendar: true } => Zone.Parse(names[sample.TimeZone]).ToInstant(DateTime.UnixEpoch.AddSeconds(key.Start)),
        _ => EventTime.At(key.Start * EventTime.MicrosPerSecond, sample.Offset),
    };

    /// <summary>The text of a place or time dimension.</summary>
    public static string? TextOf(string dimension, RowKey key, Dictionary<long, string> names) => dimension switch
    {
        "hour" => Hours[key.Hour],
        "weekday" => Weekdays[key.Weekday],
        "door" => names.GetValueOrDefault(key.Door),
        _ => names.GetValueOrDefault(key.Place[Array.FindIndex(Place.Columns, column => column.Name == dimension)]),
    };

    private static int HourOf(Moment moment) => (int)(moment.Local / 3600 % 24);

    private static int WeekdayOf(Moment moment) => (int)((moment.Day + 3) % 7);

    private static PlaceParts PartsOf(IEnumerable<string> dimensions) =>
        (PlaceParts)Place.Columns.Index().Where(column => dimensions.Contains(column.Item.Name))
            .Sum(column => 1 << column.Index);

    private static int MaskOf(Filter filter, string[] labels) => filter.Values.Aggregate(0, (mask, value) =>
    {
        var wanted = value.Trim() is ['0', _] padded ? padded[1..] : value.Trim();
        var number = Array.FindIndex(labels, label => label.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return number >= 0
            ? mask | (1 << number)
            : throw new UsageException(Nearest.Unknown(filter.Dimension, value, labels));
    });
}
