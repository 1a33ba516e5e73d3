using LiveInsight.Forecasting.Models;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>Reads the sales before a day as a panel of series.</summary>
internal sealed class SalesHistory(
    IQueries queries, IStore store, IReferenceData reference, IHolidays holidays, TimeProvider time)
{
    // Two years to look back on, and one in which to learn how well that works.
    private const int MostDays = (3 * 365) + 60;
    private const int DaysPerRead = 182;
    private const int MostRowsPerRead = 3_000_000;
    private const int MostFeatures = 12;

    // Beyond the furthest horizon.
    private const int HolidaysAhead = 600;

    public long Today => reference.Current.Calendar.DayOf(
        EventTime.Micros(reference.Current.DefaultZone.ToLocal(time.GetUtcNow()).DateTime) / EventTime.MicrosPerSecond);

    public static long DayOf(object? windowStart) => EventTime.Day(DateOnly.FromDateTime(((DateTimeOffset)windowStart!).DateTime));

    /// <summary>The day after the last finished day of sales. Today is not finished, and nor is a last day that breaks off early.</summary>
    public long End(CancellationToken cancel) => store.Read(
        reader =>
        {
            const long Early = 3 * 3600 * EventTime.MicrosPerSecond;
            var today = Today;
            long LastSale(long until) => reader.Whole("SELECT max(local_day) FROM sale_lines WHERE local_day <= $1", until);

            // A first sale after an old export, such as a till being tried out, does not move the forecast across the gap.
            var last = LastSale(today - 1) is > 0 and var earlier && earlier < today - 28 ? earlier : LastSale(today);
            var closings = reader.Query(
                """
                SELECT local_day, max(occurred_at + utc_offset * 1000000) FROM sale_lines
                WHERE local_day BETWEEN $1 AND $2 GROUP BY 1 ORDER BY 1
                """,
                row => (Day: row.Whole(0), At: row.Whole(1) - (row.Whole(0) * EventTime.MicrosPerDay)),
                last - 28, last);
            if (closings.Count == 0)
            {
                throw new TooLittleHistoryException("There are no sales to learn from. Load some with 'liveinsight ingest FILE'.");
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
            var last = reader.Whole("SELECT max(local_day) FROM sale_lines WHERE local_day < $1", asOf);
            var used = reader.Query(
                "SELECT store, time_zone FROM sale_lines WHERE local_day BETWEEN $1 AND $2 GROUP BY 1, 2 ORDER BY count(*) DESC, 1, 2",
                row => (Store: row.Whole(0), Zone: row.Whole(1)),
                last - 28, last);
            var names = reader.NamesOf(used.Select(entry => entry.Zone));
            var zones = used.DistinctBy(entry => entry.Store).ToDictionary(entry => entry.Store, entry => Zone.Parse(names[entry.Zone]));
            var usual = used.Count > 0 ? zones[used[0].Store] : reference.Current.DefaultZone;
            return name => zones.GetValueOrDefault(NameKey.Of(SaleLine.Store, name), usual);
        },
        cancel);

    /// <summary>The series are labelled by the request's dimensions and then, if that is not one of them, by currency.</summary>
    public (PanelBuilder Builder, Panel Panel, ItemSales? Items) Read(
        ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var cadence = Cadence.Of(request.Window!) with { Window = request.Window!.On(reference.Current.Calendar) };
        var isByItem = ItemSales.Suits(request);
        var isGoodsOnly = request.By.Intersect(["sku", "product"]).Any()
            && request.Where.All(filter => filter.Dimension != "kind");
        var query = new Query("sales")
        {
            By = request.By,
            Where = isGoodsOnly ? [.. request.Where, new Filter("kind", [LineKinds.Goods])] : request.Where,
            Window = cadence.Window,
            Measures = isByItem ? ["units", "revenue"] : [request.Measure!],
            MaxRows = MostRowsPerRead,
        };
        ResultTable Between(Query asked, long from, long to) =>
            queries.Run(asked with { From = TimeBound.Local(EventTime.Date(from)), To = TimeBound.Local(EventTime.Date(to)) }, cancel);

        // Wrong names are refused before anything is said about the data.
        Between(query, asOf, asOf);

        var days = TradingDays(request.Where, cadence.StartOf(Math.Max(31, asOf - MostDays)), asOf, cancel);
        if (days.Count == 0)
        {
            throw TooLittle(cadence, asOf);
        }

        var (periods, end) = Frame(request, cadence, new Place(LinesOf(days), asOf), days.Min(entry => entry.Day), asOf);

        var stores = days.GroupBy(entry => entry.Store, StringComparer.OrdinalIgnoreCase).ToList();
        var known = stores.Select(entries => NameKey.Of(SaleLine.Store, entries.Key)).ToHashSet();
        var features = new FeatureReference(reference.Current, known, periods, MostFeatures);
        var storeLabel = request.By.ToList().IndexOf("store");
        var recent = cadence == Cadence.Day
            ? null
            : Between(
                query with { By = ["store"], Window = Window.Day }, Math.Max(0, days.Max(entry => entry.Day) + 1 - DaysPerRead), asOf);
        var sold = (recent?.Rows ?? []).ToLookup(
            row => (string?)row[1] ?? "",
            row => (DayOf(row[0]), (double)((decimal?)recent!.Cell(row, request.Measure!) ?? 0)),
            StringComparer.OrdinalIgnoreCase);
        var everywhere = new Place(LinesOf(days), asOf, sold.SelectMany(entries => entries))
        {
            Features = features.Of(known),
            Holidays = HolidaysOf(known, asOf),
        };
        var places = stores.Where(_ => storeLabel >= 0).ToDictionary(
            entries => entries.Key,
            entries => new Place(LinesOf(entries), asOf, sold[entries.Key])
            {
                Features = features.Of([NameKey.Of(SaleLine.Store, entries.Key)]),
                Holidays = HolidaysOf([NameKey.Of(SaleLine.Store, entries.Key)], asOf),
            },
            StringComparer.OrdinalIgnoreCase);

        var builder = new PanelBuilder(periods, end);
        var promotions = PromotionCalendar.Of(reference.Current);
        var items = isByItem ? new ItemSales(request, periods, promotions, OtherNames(promotions, asOf, cancel)) : null;
        var dimensions = request.By.Union(["currency"]).ToList();
        for (long from = periods.Start(0), to; from < asOf; from = to)
        {
            to = Math.Min(asOf, cadence.StartOf(from + DaysPerRead));
            var table = Between(query, from, to);
            var (columns, measure) = (dimensions.ConvertAll(table.IndexOf), table.IndexOf(request.Measure!));
            var (units, revenue) = (table.IndexOf("units"), table.IndexOf("revenue"));
            foreach (var row in table.Rows)
            {
                string?[] labels = [.. columns.Select(column => column < 0 ? null : (string?)row[column])];
                var place = storeLabel < 0 ? everywhere : places.GetValueOrDefault(labels[storeLabel] ?? "", everywhere);
                builder.Add(labels, place, DayOf(row[0]), (double)((decimal?)row[measure] ?? 0));
                items?.Add(labels, DayOf(row[0]), (double)((decimal?)row[units] ?? 0),
                    (double)((decimal?)row[revenue] ?? 0));
            }
        }

        return (builder, builder.Build(features.Holidays, items is null ? null : items.PromotionsOf), items);
    }

    private static Dictionary<long, long> LinesOf(IEnumerable<(string Store, long Day, long Lines)> days) =>
        days.AggregateBy(entry => entry.Day, 0L, (sum, entry) => sum + entry.Lines).ToDictionary();

    /// <summary>Whether a store traded is a matter of all its sales, not only of those asked about.</summary>
    private List<(string Store, long Day, long Lines)> TradingDays(
        IEnumerable<Filter> where, long from, long to, CancellationToken cancel)
    {
        var trading = queries.Run(
            new Query("sales")
            {
                By = ["store"],
                Where = [.. where.Where(filter => filter.Dimension == "store")],
                Window = Window.Day,
                Measures = ["lines"],
                From = TimeBound.Local(EventTime.Date(from)),
                To = TimeBound.Local(EventTime.Date(Math.Max(from, to))),
            },
            cancel);
        return [.. trading.Rows.Select(row =>
            ((string?)row[1] ?? "", DayOf(row[0]), (long)(decimal)trading.Cell(row, "lines")!))];
    }

    /// <summary>The holidays that all these stores share.</summary>
    private List<Holiday> HolidaysOf(IEnumerable<long> stores, long asOf) =>
    [
        .. stores.Select(key =>
            holidays.Between(key, new DayRange(Math.Max(0, asOf - MostDays), asOf + HolidaysAhead)).AsEnumerable())
            .Aggregate((shared, own) =>
                shared.IntersectBy(own.Select(holiday => holiday.Day), holiday => holiday.Day).ToList()),
    ];

    /// <summary>
    /// The promotions reference may name by its sku what is forecast by product, or the other way round.
    /// </summary>
    private ILookup<long, long> OtherNames(PromotionCalendar promotions, long asOf, CancellationToken cancel)
    {
        var query = new Query(
            "sales")
        { By = ["sku", "product"], Measures = ["lines"], To = TimeBound.Local(EventTime.Date(asOf)) };
        return (promotions.IsEmpty ? [] : queries.Run(query, cancel).Rows)
            .Select(row => (Sku: NameKey.Of(SaleLine.Sku, (string?)row[0]),
                Product: NameKey.Of(SaleLine.Product, (string?)row[1])))
            .SelectMany(pair => new[] { (pair.Sku, pair.Product), (pair.Product, pair.Sku) })
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
    }

    private static TooLittleHistoryException TooLittle(Cadence cadence, long asOf) => new(
        $"There is no finished {cadence.Window} of sales in the three years before {Figure.Date(asOf)}. "
        + "Load more history, or check the as-of date and the filters.");

    /// <summary>
    /// Leaves out a first window that the data only covers a part of, and, with no date asked for, a last one that is as good as over.
    /// </summary>
    private static (Periods Periods, long AsOf) Frame(ForecastRequest request, Cadence cadence, Place all, long firstDay, long asOf)
    {
        var (first, origin) = (cadence.StartOf(firstDay), cadence.StartOf(asOf));
        if (all.Weeks(first, firstDay) > 0.1 * all.Weeks(first, cadence.After(first)))
        {
            first = cadence.After(first);
        }

        if (request.AsOf is null && origin < asOf && all.Weeks(asOf, cadence.After(origin)) == 0)
        {
            asOf = origin = cadence.After(origin);
        }

        return (new Periods(cadence, Math.Min(first, origin), origin, request.Horizon!.Value), asOf);
    }
}
