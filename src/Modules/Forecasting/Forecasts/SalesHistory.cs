using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>A store's sale lines on one day. A sale with no store has an empty name.</summary>
internal readonly record struct TradingDay(string Store, long Day, long Lines);

/// <summary>Where the stored sales end, and each store's days, holidays and zone.</summary>
internal sealed class SalesHistory(
    IQueries queries, IStore store, ISaleDays sales, IReferenceData reference, IHolidays holidays, TimeProvider time)
{
    // Two years to look back on, and one in which to learn how well that works.
    public const int MostDays = (3 * 365) + 60;

    // Beyond the furthest horizon.
    private const int HolidaysAhead = 600;
    private const int RecentDays = 28;

    public long Today => reference.Current.Calendar.DayOf(
        EventTime.Micros(reference.Current.DefaultZone.ToLocal(time.GetUtcNow()).DateTime) / EventTime.MicrosPerSecond);

    public static long DayOf(object? windowStart) =>
        EventTime.Day(DateOnly.FromDateTime(((DateTimeOffset)windowStart!).DateTime));

    public static Dictionary<long, long> LinesOf(IEnumerable<TradingDay> days) =>
        days.AggregateBy(entry => entry.Day, 0L, (sum, entry) => sum + entry.Lines).ToDictionary();

    /// <summary>
    /// The day after the last finished day of sales. Today is not finished, and nor is a last day that breaks off
    /// early.
    /// </summary>
    public long End(CancellationToken cancel) => store.Read(
        reader =>
        {
            const long Early = 3 * 3600 * EventTime.MicrosPerSecond;
            var today = Today;

            // A first sale after an old export, such as a till being tried out, does not move the forecast to today.
            var earlier = sales.LastDay(reader, today - 1);
            var last = earlier > 0 && earlier < today - RecentDays ? earlier : sales.LastDay(reader, today);
            var closings = sales.Closings(reader, new DayRange(last - RecentDays, last));
            if (closings.Count == 0)
            {
                throw new TooLittleHistoryException(
                    "There are no sales to learn from. Load some with 'liveinsight ingest FILE'.");
            }

            var usual = closings
                .Where(day => day.Day < last && (last - day.Day) % 7 == 0)
                .Select(day => day.At)
                .DefaultIfEmpty(closings.Min(day => day.At))
                .Min();
            return last == today || closings[^1].At < usual - Early ? last : last + 1;
        },
        cancel);

    public long EndOrToday(CancellationToken cancel)
    {
        try
        {
            return End(cancel);
        }
        catch (TooLittleHistoryException)
        {
            return Today;
        }
    }

    /// <summary>When each store traded on some days, by its key. Stores that have shut down are left out.</summary>
    public Dictionary<long, Place> Places(DayRange range, CancellationToken cancel)
    {
        var days = TradingDays([], range.First, range.Last + 1, cancel);
        var latest = days.Select(entry => entry.Day).DefaultIfEmpty().Max();
        return days.GroupBy(entry => NameKey.Of(SaleLine.Store, entry.Store))
            .Where(entries => entries.Max(entry => entry.Day) >= latest - Place.LongestClosure)
            .ToDictionary(entries => entries.Key, entries =>
                new Place(LinesOf(entries), range.Last + 1) { Holidays = HolidaysOf([entries.Key], range.Last + 1) });
    }

    /// <summary>The zone that each store's latest sales followed; for no store, that of most sales.</summary>
    public Func<string?, Zone> Zones(long asOf, CancellationToken cancel) => store.Read<Func<string?, Zone>>(
        reader =>
        {
            var last = sales.LastDay(reader, asOf - 1);
            var used = sales.Zones(reader, new DayRange(last - RecentDays, last));
            var names = reader.NamesOf(used.Select(entry => entry.Zone));
            var zones = used.DistinctBy(entry => entry.Store)
                .ToDictionary(entry => entry.Store, entry => Zone.Parse(names[entry.Zone]));
            var usual = used.Count > 0 ? zones[used[0].Store] : reference.Current.DefaultZone;
            return name => zones.GetValueOrDefault(NameKey.Of(SaleLine.Store, name), usual);
        },
        cancel);

    /// <summary>A query's rows from one day up to another.</summary>
    public ResultTable Between(Query query, long from, long to, CancellationToken cancel) => queries.Run(
        query with { From = TimeBound.Local(EventTime.Date(from)), To = TimeBound.Local(EventTime.Date(to)) }, cancel);

    /// <summary>Whether a store traded is a matter of all its sales, not only of those asked about.</summary>
    public List<TradingDay> TradingDays(IEnumerable<Filter> where, long from, long to, CancellationToken cancel)
    {
        var query = new Query("sales")
        {
            By = ["store"],
            Where = [.. where.Where(filter => filter.Dimension == "store")],
            Window = Window.Day,
            Measures = ["lines"],
        };
        var table = Between(query, from, Math.Max(from, to), cancel);
        return [.. table.Rows.Select(row =>
            new TradingDay((string?)row[1] ?? "", DayOf(row[0]), (long)(decimal)table.Cell(row, "lines")!))];
    }

    /// <summary>The holidays that all these stores share.</summary>
    public List<Holiday> HolidaysOf(IEnumerable<long> stores, long asOf)
    {
        var days = new DayRange(Math.Max(0, asOf - MostDays), asOf + HolidaysAhead);
        return stores.Select(key => holidays.Between(key, days).ToList()).Aggregate((shared, own) =>
            [.. shared.IntersectBy(own.Select(holiday => holiday.Day), holiday => holiday.Day)]);
    }
}
