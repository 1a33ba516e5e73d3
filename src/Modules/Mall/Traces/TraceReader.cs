using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// Reads the traces that bear on some questions, and hands them out a device at a time. Devices are read in slices, so
/// memory is bounded, and each is counted whole, so a distinct count never needs a set of them.
/// </summary>
internal sealed class TraceReader(
    IStoreReader store, VisitSettings settings, Venues venues, HashSet<long> uncounted, CancellationToken cancel)
{
    private readonly SignalRule rule = SignalRule.Of(settings) with { Plans = venues.PlacingKey };

    public IStoreReader Store => store;

    public MallState State { get; } = MallState.Of(store);

    public long SliceRows { get; init; } = 500_000;

    /// <param name="questions">All with the same bounds and venues.</param>
    public void Feed(IReadOnlyList<Question> questions, IReadOnlyList<ITraceTally> tallies, bool findsReturning)
    {
        var (question, slot) = (questions[0], SlotFor(questions));
        var bySensor = questions.Any(each => each.Needed.HasFlag(PlaceParts.Sensor));
        var folded = FoldedUpTo(slot, bySensor);
        string Folded(string condition) => $"traces WHERE {(folded > 0 ? condition : "FALSE")}";
        string Unfolded(string condition) => Invariant($"revision > {folded} AND {condition}");

        var asked = question.Days;
        var rows = store.Whole(
            $"SELECT (SELECT count(*) FROM {Folded(asked.Sql)}) + (SELECT count(*) FROM sightings WHERE "
            + $"{Unfolded(asked.Sql)})");
        if (rows == 0)
        {
            return;
        }

        // A stay that touches the range may begin on the day before, or end on the day after.
        var days = new DayRange(asked.First - 1, asked.Last + 1);
        var near = $"{days.Sql} AND {question.VenueSql}";
        var margin = settings.VenueGap.Micros() + Durations.Minute;
        var present = question.Query is { From: null, To: null } ? "TRUE" : $"""
            device IN (
                SELECT device FROM {Folded($"{near} AND {question.TouchesSql("first_at", "last_at", margin)}")}
                UNION ALL
                SELECT device FROM sightings WHERE {Unfolded($"{near} AND {question.TouchesSql("occurred_at", TraceSql.End, margin)}")})
            """;

        var habits = new Habits(store, State, settings);
        var equipment = habits.FixedEquipment(days);
        var placed = new PlacedTraces(store, rule, venues, folded, days) { Slot = slot, BySensor = bySensor };
        var slices = (rows + (folded > 0 ? placed.Count() : 0) + SliceRows - 1) / SliceRows;
        var sorter = new TraceSorter(
            settings, uncounted, equipment, slot)
        { Weighs = questions.Any(each => each.Asks("people")) };
        for (var slice = 0; slice < slices; slice++)
        {
            var wanted = slices == 1 ? near : Invariant($"{near} AND abs(device % {slices}) = {slice}");
            var fresh = TraceSql.Traces(store, rule, Unfolded(wanted), slot, bySensor);
            var source = $"""
                (SELECT {TraceSql.Columns}, revision FROM {Folded($"{wanted} AND NOT {placed.OutdatedSql}")}
                UNION ALL SELECT {TraceSql.Columns}, revision FROM ({fresh}) AS fresh) AS pieces
                """;
            var traces = store.Load(new TableSchema(source, TraceRows.Schema.Columns), present);
            placed.AddTo(traces, $"{wanted} AND {present}");
            var devices = KeyIndex.Of(traces.Values(TraceRows.Device));
            sorter.HandOut(
                traces, devices, findsReturning ? habits.FirstDays(devices.Keys, days.Last) : [], tallies, cancel);
        }
    }

    /// <summary>
    /// Readings add up, so the store can count them without telling devices apart. They are handed out as nobody's.
    /// </summary>
    /// <returns>False, with nothing done, where some must be placed first.</returns>
    public bool TryFeedReadings(Question question, ITraceTally tally)
    {
        var slot = SlotFor([question]);
        var bySensor = question.Needed.HasFlag(PlaceParts.Sensor);
        var folded = FoldedUpTo(slot, bySensor);
        if (question.Needed > PlaceParts.Venue && !bySensor
            && new PlacedTraces(store, rule, venues, folded, question.Days).Days is not null)
        {
            return false;
        }

        var wanted = $"{question.Days.Sql} AND {question.VenueSql}";
        var isDaily =
            question is { NeedsHours: false, Query: { From: null, To: null, Window: null or { IsCalendar: true } } };
        var places =
            Place.Columns.Select(
                (column, index) => (question.Needed | PlaceParts.Venue).Has(index) ? column.Name : "CAST(0 AS BIGINT)");
        const string Shared = "local_day, utc_offset, time_zone, venue, zone, area, sensor";
        var totals = store.Query(
            Invariant($"""
                SELECT {string.Join(", ", places)}, utc_offset, time_zone, min(first_at), sum(readings) FROM (
                    SELECT {Shared}, first_at, readings FROM traces WHERE {(folded > 0 ? wanted : "FALSE")}
                    UNION ALL SELECT {Shared}, occurred_at, 1 FROM sightings WHERE revision > {folded} AND {wanted}) AS pieces
                GROUP BY 1, 2, 3, 4, 5, 6, {(isDaily ? "local_day" : store.Divide("first_at", slot))}
                """),
            row => new Trace
            {
                Place = new Place(row.Whole(0), row.Whole(1), row.Whole(2), row.Whole(3)),
                First = new Moment(row.Whole(6), row.Whole(4), row.Whole(5)),
                Readings = (long)row.Sum(7),
            });
        tally.Add(device: 0, CollectionsMarshal.AsSpan(totals));
        return true;
    }

    /// <summary>
    /// The last revision to read from stored traces; 0 where they are too coarse, or follow other settings.
    /// </summary>
    private long FoldedUpTo(long slot, bool bySensor) =>
        slot == TraceSql.Slot && !bySensor && rule.PlacesAs(State.Rule) ? State.FoldedUpTo : 0;

    /// <summary>The longest slot that no window, bound or gap can cut.</summary>
    private long SlotFor(IReadOnlyList<Question> questions) => (long)questions
        .SelectMany(question =>
            new[]
            {
                question.Query.Window?.Seconds * EventTime.MicrosPerSecond,
                question.Query.From?.Micros,
                question.Query.To?.Micros,
            })
        .Append(settings.Gap.Micros() < TraceSql.Slot ? settings.Gap.Micros() : 0)
        .Aggregate((BigInteger)TraceSql.Slot, (slot, edge) => BigInteger.GreatestCommonDivisor(slot, edge ?? 0));
}
