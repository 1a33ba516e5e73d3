using System.Runtime.InteropServices;
using System.Text.Json;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// The totals that remain of days whose sightings were deleted. Distinct counts do not add up, so each grouping has its
/// own.
/// </summary>
internal static class ClosedTraffic
{
    /// <summary>From the longest.</summary>
    public static readonly Window[] DayWindows =
        [Window.Day, Window.Hour, Window.Parse("30m"), Window.Parse("20m"), Window.Parse("15m")];

    /// <summary>Any of venue, zone and area; and sensor, alone or with venue.</summary>
    private static readonly PlaceParts[] Groupings = [.. Enumerable.Range(0, 10).Select(parts => (PlaceParts)parts)];

    private static readonly ColumnList List = new();
    private static readonly Column Grouping = List.Whole("grouping_mask"), Length = List.Whole("window_seconds");
    private static readonly Column Start = List.Whole("local_start"), Offset = List.Whole("utc_offset"),
        Clock = List.Whole("time_zone");
    private static readonly Column[] Places = [.. Place.Columns.Select(column => List.Whole(column.Name))];
    private static readonly Column[] Values =
        [.. Counts.Kinds.Select(count => List.Whole(JsonNamingPolicy.SnakeCaseLower.ConvertName(count.ToString())))];

    public static readonly TableSchema Schema = new("closed_traffic", List.All);

    public static bool Has(IStoreReader store, Window window, long start) =>
        store.Whole(
            "SELECT count(*) FROM closed_traffic WHERE grouping_mask = 0 AND window_seconds = $1 AND local_start = $2",
            window.Seconds,
            start) > 0;

    /// <summary>Adds the rows of every grouping, for these windows of a range, to a batch.</summary>
    public static void Compute(
        Func<IReadOnlyList<Query>, List<Dictionary<RowKey, Counts>>> count, Query range, IEnumerable<Window> windows,
        ColumnBatch totals)
    {
        var kept = windows.SelectMany(_ => Groupings, (window, parts) => (Window: window, Parts: parts)).ToList();
        var queries = kept.ConvertAll(each => range with
        {
            Window = each.Window,
            By = [.. Place.Columns.Where((_, index) => each.Parts.Has(index)).Select(column => column.Name)],
        });
        foreach (var (rows, (window, parts)) in count(queries).Zip(kept))
        {
            foreach (var (key, counts) in rows)
            {
                var row = totals.AddRows();
                (totals[Grouping, row], totals[Length, row], totals[Clock, row]) =
                    ((long)parts, window.Seconds, counts.Sample.TimeZone);
                totals[Offset, row] = counts.Sample.Offset;
                totals[Start, row] = key.Start + (window.IsCalendar ? 0 : counts.Sample.Offset);
                for (var index = 0; index < Places.Length; index++)
                {
                    totals[Places[index], row] = key.Place[index];
                }

                Array.ForEach(Counts.Kinds, kind => totals[Values[(int)kind], row] = counts[kind]);
            }
        }
    }

    public static void AddTo(Dictionary<RowKey, Counts> rows, Question question, TraceReader reader)
    {
        if (question.Days.First >= reader.State.ClosedBefore || GrainFor(question) is not { } grain)
        {
            return;
        }

        if (!Groupings.Contains(question.Needed))
        {
            throw new UsageException(
                $"The days before {EventTime.Date(reader.State.ClosedBefore):O} are closed, "
                + "and their totals by sensor are not split by zone or area. Give that date as from.");
        }

        var joinsPlaces = question.JoinsPlaces;
        var addsDays = !joinsPlaces
            && (grain.IsCalendar || (grain == Window.Hour && question.Query.By.Contains("hour")));
        foreach (var (start, place, closed) in Read(reader.Store, question, grain)
            .Where(row => question.Holds(row.Start)))
        {
            // Some windows were kept only for the people who stayed through them unheard.
            if (closed[Count.Readings] == 0 && !question.Asks("people"))
            {
                continue;
            }

            ref var row =
                ref CollectionsMarshal.GetValueRefOrAddDefault(rows, question.KeyOf(start, place), out var isShared);
            row = isShared ? Merge(closed, row!, joinsPlaces, addsDays) : closed;
        }

        var isByWholeWindows = question is { NeedsHours: false, NeedsWeekdays: false, JoinsPlaces: false };
        if (isByWholeWindows && rows.Values.Any(row => !row.HasDistinct))
        {
            foreach (var window in question.Query.Window is { } asked
                ? [asked]
                : new[] { Window.Day, Window.Week, Window.Month })
            {
                RestoreDistinct(rows, question, reader.Store, window);
            }
        }
    }

    /// <summary>
    /// The longest kept window that the answer can be put together from; none for a window that was not kept.
    /// </summary>
    private static Window? GrainFor(Question question)
    {
        var (query, finest) = (question.Query, question.NeedsHours ? Window.Hour : Window.Day);
        var usable = Array.FindAll(
            DayWindows, grain => grain.Tiles(finest) && (query.Window is null || grain.Tiles(query.Window)));
        bool Cuts(Window grain, TimeBound? bound) =>
            bound is { } edge
                && (edge.Micros % (grain.Seconds * EventTime.MicrosPerSecond) != 0
                    || (!edge.IsWallClock && grain.Seconds > 900));

        return Array.Find(usable, grain => !Cuts(grain, query.From) && !Cuts(grain, query.To))
            ?? usable.LastOrDefault();
    }

    private static Counts Merge(Counts closed, Counts other, bool joinsPlaces, bool addsDays)
    {
        for (var count = Count.Readings; count < Count.Peak; count++)
        {
            closed[count] += other[count];
        }

        closed[Count.Presence] += other[Count.Presence];
        closed.HasPresence &= other.HasPresence;
        closed.Span(other.First, other.End);
        closed.Daily = addsDays && (closed.Daily, other.Daily) is ({ } one, { } another)
            ? (one.Visitors + another.Visitors, one.Passersby + another.Passersby)
            : null;
        closed[Count.Peak] = Math.Max(closed[Count.Peak], other[Count.Peak]);
        (closed.HasDistinct, closed.HasPeak) = (false, !joinsPlaces);
        return closed;
    }

    /// <summary>
    /// A longer window that holds a part of a row, and just as many readings, was counted from the same sightings.
    /// </summary>
    private static void RestoreDistinct(
        Dictionary<RowKey, Counts> rows, Question question, IStoreReader store, Window window)
    {
        foreach (var (start, place, whole) in Read(store, question, window))
        {
            if (rows.TryGetValue(question.KeyOf(start, place), out var row)
                && row[Count.Readings] == whole[Count.Readings] && window.Start(row.Sample.Local) == start.Local)
            {
                for (var count = Count.Devices; count <= Count.CameBack; count++)
                {
                    row[count] = whole[count];
                }

                row.HasDistinct = true;
            }
        }
    }

    private static IEnumerable<(Moment Start, Place Place, Counts Counts)> Read(
        IStoreReader store, Question question, Window window)
    {
        var (first, end) =
            (question.Days.First * EventTime.SecondsPerDay, (question.Days.Last + 1) * EventTime.SecondsPerDay);
        var rows = store.Load(Schema, Invariant(
            $"""
            grouping_mask = {(int)question.Needed} AND window_seconds = {window.Seconds}
            AND local_start > {first - window.Seconds} AND local_start < {end}
            """));
        for (var row = 0; row < rows.Count; row++)
        {
            var start = new Moment((rows[Start, row] - rows[Offset, row]) * EventTime.MicrosPerSecond,
                rows[Offset, row], rows[Clock, row]);
            var place =
                new Place(rows[Places[0], row], rows[Places[1], row], rows[Places[2], row], rows[Places[3], row]);
            if (question.Allows(place))
            {
                var counts = new Counts(start);
                Array.ForEach(Counts.Kinds, count => counts[count] = rows[Values[(int)count], row]);
                counts.HasPresence = counts[Count.Presence] > 0 || counts[Count.Visits] == 0;
                counts.Daily = (counts[Count.Visitors], counts[Count.Passersby]);
                counts.Span(start.At, start.At + (window.Seconds * EventTime.MicrosPerSecond));
                yield return (start, place, counts);
            }
        }
    }
}
