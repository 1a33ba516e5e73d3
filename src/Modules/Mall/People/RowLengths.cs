namespace LiveInsight.Mall;

/// <summary>
/// How much time each row of an answer covers, which turns time spent by people into a mean number present.
/// </summary>
/// <param name="first">With <paramref name="end"/>, the time that the answer's events span.</param>
internal sealed class RowLengths(Question question, long first, long end, long now)
{
    private const long Month = 31 * EventTime.MicrosPerDay;

    private readonly Dictionary<Zone, Dictionary<RowKey, long>> byZone = [];

    /// <summary>In microseconds. A window counts whole, but not beyond the bounds or the present.</summary>
    public long Of(RowKey row, Zone zone)
    {
        if (!byZone.TryGetValue(zone, out var lengths))
        {
            byZone[zone] = lengths = Measure(zone);
        }

        return lengths.GetValueOrDefault(row with { Place = default, Door = 0 });
    }

    private Dictionary<RowKey, long> Measure(Zone zone)
    {
        long Instant(TimeBound bound) => bound.IsWallClock ? zone.ToUtc(bound.Micros) : bound.Micros;

        var query = question.Query;
        var margin = query.Window?.Seconds * EventTime.MicrosPerSecond
            ?? (question.NeedsWeekdays ? EventTime.MicrosPerDay : question.NeedsHours ? 60 * Durations.Minute : 0);

        // With no window, the bounds are the window. Far ones are not walked to.
        var (from, to) = (query.From is { } start ? Instant(start) : (long?)null, query.To is { } stop
            ? Instant(stop)
            : (long?)null);
        long Reach(long? bound) => bound is null || query.Window is not null ? margin : 12 * Month;

        var lengths = new Dictionary<RowKey, long>();
        var limit = Math.Min(Math.Min(to ?? long.MaxValue, end + Reach(to)), Math.Max(now, first + 1));
        for (long at = Math.Max(from ?? 0, first - Reach(from)), next; at < limit; at = next)
        {
            var moment = new Moment(at, zone.OffsetAt(at), zone.Key);
            next = Math.Min(limit, question.StepEnd(moment));
            if (question.Holds(moment) && (query.Window is not null || IsNearEvents(moment, zone, from, to)))
            {
                var key = question.KeyOf(moment, default);
                lengths[key] = lengths.GetValueOrDefault(key) + next - at;
            }
        }

        return lengths;
    }

    /// <summary>
    /// Where there is no bound, rows by hour or weekday cover the whole hours or days that the events touch.
    /// </summary>
    private bool IsNearEvents(Moment moment, Zone zone, long? from, long? to)
    {
        var unit = question.NeedsWeekdays ? EventTime.SecondsPerDay : 3600;
        long UnitOf(long at) => new Moment(at, zone.OffsetAt(at), 0).Local / unit;

        return (from is not null || moment.Local / unit >= UnitOf(first))
            && (to is not null || moment.Local / unit <= UnitOf(end - 1));
    }
}
