using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>
/// Reads the traces that bear on some questions, and hands them out a device at a time. Devices are read in slices, so memory is bounded,
/// and each is counted whole, so a distinct count never needs a set of them.
/// </summary>
internal sealed class TraceReader(IStoreReader store, VisitSettings settings, HashSet<long> uncounted, CancellationToken cancel)
{
    private static readonly ColumnList List = new();
    private static readonly Column Offset = List.Whole("utc_offset"), Clock = List.Whole("time_zone"), Device = List.Whole("device");
    private static readonly Column[] Places = [.. Place.Columns.Select(column => List.Whole(column.Name))];
    private static readonly Column First = List.Whole("first_at"), Last = List.Whole("last_at"), Readings = List.Whole("readings");
    private static readonly Column IsWeak = List.Whole("is_weak"), IsRandomised = List.Whole("is_random_mac");
    private static readonly Column IsSession = List.Whole("is_session"), Ticks = List.Whole("ticks");

    private readonly SignalRule rule = SignalRule.Of(settings);
    private readonly Stays venueStays = new(settings.VenueGap);
    private Trace[] buffer = new Trace[256];
    private int[] stayOf = new int[256];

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
            $"SELECT (SELECT count(*) FROM {Folded(asked.Sql)}) + (SELECT count(*) FROM sightings WHERE {Unfolded(asked.Sql)})");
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
        var slices = (rows + SliceRows - 1) / SliceRows;
        for (var slice = 0; slice < slices; slice++)
        {
            var wanted = slices == 1 ? near : Invariant($"{near} AND abs(device % {slices}) = {slice}");
            var fresh = TraceSql.Traces(store, rule, Unfolded(wanted), slot, bySensor);
            var source = $"(SELECT {TraceSql.Columns} FROM {Folded(wanted)} UNION ALL {fresh}) AS pieces";
            var traces = store.Load(new TableSchema(source, List.All), present);
            var devices = KeyIndex.Of(traces.Values(Device));
            HandOut(traces, devices, equipment, findsReturning ? habits.FirstDays(devices.Keys, days.Last) : [], tallies);
        }
    }

    /// <summary>Readings add up, so the store can count them without telling devices apart. They are handed out as nobody's.</summary>
    public void FeedReadings(Question question, ITraceTally tally)
    {
        var slot = SlotFor([question]);
        var folded = FoldedUpTo(slot, question.Needed.HasFlag(PlaceParts.Sensor));
        var wanted = $"{question.Days.Sql} AND {question.VenueSql}";
        var isDaily = question is { NeedsHours: false, Query: { From: null, To: null, Window: null or { IsCalendar: true } } };
        var places =
            Place.Columns.Select((column, index) => (question.Needed | PlaceParts.Venue).Has(index) ? column.Name : "CAST(0 AS BIGINT)");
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
    }

    /// <summary>The last revision to read from stored traces; 0 where they are too coarse, or follow other settings.</summary>
    private long FoldedUpTo(long slot, bool bySensor) =>
        slot == TraceSql.Slot && !bySensor && rule.IsSameAs(State.Rule) ? State.FoldedUpTo : 0;

    /// <summary>The longest slot that no window, bound or gap can cut.</summary>
    private long SlotFor(IReadOnlyList<Question> questions) => (long)questions
        .SelectMany(question =>
            new[] { question.Query.Window?.Seconds * EventTime.MicrosPerSecond, question.Query.From?.Micros, question.Query.To?.Micros })
        .Append(settings.Gap.Micros() < TraceSql.Slot ? settings.Gap.Micros() : 0)
        .Aggregate((BigInteger)TraceSql.Slot, (slot, edge) => BigInteger.GreatestCommonDivisor(slot, edge ?? 0));

    private void HandOut(
        ColumnBatch rows, KeyIndex devices, HashSet<long> equipment, Dictionary<long, long> firstDays, IReadOnlyList<ITraceTally> tallies)
    {
        // Links each device's rows into a list.
        var (heads, next) = (new int[devices.Count], new int[rows.Count]);
        heads.AsSpan().Fill(-1);
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            ref var head = ref heads[devices.IndexOf(rows[Device, row])];
            (next[row], head) = (head, row);
        }

        for (var number = 0; number < heads.Length; number++)
        {
            cancel.ThrowIfCancellationRequested();
            var (device, count) = (devices.Keys[number], 0);
            var isCounted = device != 0 && !uncounted.Contains(device);
            for (var row = heads[number]; row >= 0; row = next[row])
            {
                if (count == buffer.Length)
                {
                    Array.Resize(ref buffer, count * 2);
                    stayOf = new int[buffer.Length];
                }

                ref var trace = ref buffer[count++];
                trace = Read(rows, row);
                trace.IsPerson = isCounted
                    && (equipment.Count == 0 || !equipment.Contains(Habits.KeyOf(device, trace.Place.Venue, trace.First.Day)));
                trace.IsReturning = firstDays.TryGetValue(Habits.KeyOf(device, trace.Place.Venue), out var since)
                    && since < trace.First.Day;
            }

            var traces = buffer.AsSpan(0, count);
            traces.Sort(static (left, right) => left.First.At.CompareTo(right.First.At));
            MarkOneOffs(traces);
            foreach (var tally in tallies)
            {
                tally.Add(device, traces);
            }
        }
    }

    private static Trace Read(ColumnBatch rows, int row) => new()
    {
        Place = new Place(rows[Places[0], row], rows[Places[1], row], rows[Places[2], row], rows[Places[3], row]),
        First = new Moment(rows[First, row], rows[Offset, row], rows[Clock, row]),
        Last = rows[Last, row],
        Readings = rows[Readings, row],
        Ticks = rows[Ticks, row],
        IsRandomised = rows[IsRandomised, row] == 1,
        IsWeak = rows[IsWeak, row] == 1,
        IsSession = rows[IsSession, row] == 1,
    };

    private void MarkOneOffs(Span<Trace> traces)
    {
        if (!traces[0].IsRandomised)
        {
            return;
        }

        venueStays.Clear();
        for (var index = 0; index < traces.Length; index++)
        {
            stayOf[index] = venueStays.Add(traces[index], new Place(traces[index].Place.Venue));
        }

        for (var index = 0; index < traces.Length; index++)
        {
            var stay = venueStays.All[stayOf[index]];
            traces[index].IsOneOff = stay.Length < settings.MinStay.Micros()
                || (stay.TimesHeard < settings.RandomReadings && !stay.IsSession);
        }
    }
}
