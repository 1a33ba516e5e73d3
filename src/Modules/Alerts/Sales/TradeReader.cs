using System.Globalization;

namespace LiveInsight.Alerts;

/// <summary>
/// Reads what the sales rules need for one day: the last weeks' sales, holidays, opening hours and last year.
/// </summary>
internal sealed class TradeReader(
    IStore store, ISlotSales sales, IQueries queries, ISaleVersions versions, IHolidays holidays,
    IReferenceData reference, AlertSettings settings)
{
    private const int Year = 364;

    public TradeCalendar CalendarAt(DateTimeOffset now) =>
        new(now.ToUnixTimeSeconds() / EventTime.SecondsPerDay, settings.UsualWeeks);

    public ChainTrade Read(DateTimeOffset now, CancellationToken cancel)
    {
        var calendar = CalendarAt(now);
        var losses = new LossBook(queries, store, versions, calendar);
        var chain = store.Read(reader => new ChainTrade(reader, sales, calendar) { Losses = losses }, cancel);
        var lastYear = chain.Stores.Count == 0 ? null : LastYear(calendar, cancel);
        var hours = OpeningHours();
        foreach (var trade in chain.Stores)
        {
            var known = holidays.Between(
                trade.Key, new DayRange(Math.Max(0, calendar.Today - Year), calendar.Today + 2));
            trade.Usual.KnowsHolidays = known.Count > 0;
            trade.Usual.Holidays = [.. known.Select(holiday => holiday.Day).Concat(Flagged(trade.Key))
                .Select(day => (int)(day - calendar.FirstDay))];
            trade.Usual.LastYear = lastYear![trade.Key].AggregateBy(day => day.Day, 0.0, (sum, day) =>
                sum + day.Transactions).ToDictionary();
            trade.Usual.OpeningHours = hours.TryGetValue(trade.Key, out var own) ? own : null;
            trade.Learn();
        }

        return chain;
    }

    private static int? SlotOf(string? clock) =>
        TimeOnly.TryParseExact(clock, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? (int)time.ToTimeSpan().TotalMinutes / Slots.Minutes
            : null;

    /// <summary>The days that the features reference calls holidays.</summary>
    private IEnumerable<long> Flagged(long key) => (reference.Current.Stores.GetValueOrDefault(key)?.Features ?? [])
        .Where(row => row.Values.Any(value => value.Column == SaleLine.Holiday && value.Text == "true"))
        .Select(row => row.Day);

    private ILookup<long, (int Day, double Transactions)> LastYear(TradeCalendar calendar, CancellationToken cancel)
    {
        var first = Math.Max(0, calendar.FirstDay - Year);
        var table = queries.Run(
            new Query("sales")
            {
                By = ["store"],
                Window = Window.Day,
                Measures = ["transactions"],
                From = TimeBound.Local(EventTime.Date(first)),
                To = TimeBound.Local(EventTime.Date(first + calendar.Days + 7)),
            },
            cancel);
        return table.Rows.ToLookup(
            row => NameKey.Of(SaleLine.Store, (string?)table.Cell(row, "store")),
            row => (calendar.SlotOf(((DateTimeOffset)row[0]!).Date.AddDays(Year)) / Slots.PerDay,
                (double)(decimal)table.Cell(row, "transactions")!));
    }

    private Dictionary<long, Slots> OpeningHours()
    {
        var hours = new Dictionary<long, Slots>();
        foreach (var table in reference.Current.Tables.Where(table => table.Kind == ReferenceKind.Stores))
        {
            var columns = table.Columns.ToList();
            foreach (var row in table.Rows)
            {
                string? Cell(string name) => row.ElementAtOrDefault(columns.IndexOf(name));
                if ((SlotOf(Cell("opens")), SlotOf(Cell("closes"))) is ({ } opens, { } closes))
                {
                    hours[NameKey.Of(SaleLine.Store, Cell("store"))] = new Slots(opens, closes);
                }
            }
        }

        return hours;
    }
}
