using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>Reads the sales before a day as a panel of series.</summary>
internal sealed class SalesHistory(IQueries queries, IStore store, IReferenceData reference, TimeProvider time)
{
    // Two years to look back on, and one in which to learn how well that works.
    private const int MostDays = (3 * 365) + 60;
    private const int DaysPerRead = 182;
    private const int MostRowsPerRead = 3_000_000;
    private const int MostFeatures = 12;

    public long Today => DayOf(reference.Current.DefaultZone.ToLocal(time.GetUtcNow()));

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
                row => (Day: row.Whole(0), At: row.Whole(1) % EventTime.MicrosPerDay),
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
    public (PanelBuilder Builder, Panel Panel) Read(ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var cadence = Cadence.Of(request.Window!);
        var query = new Query("sales")
        {
            By = request.By,
            Where = request.Where,
            Window = cadence.Window,
            Measures = [request.Measure!],
            MaxRows = MostRowsPerRead,
        };
        ResultTable Between(Query asked, long from, long to) =>
            queries.Run(asked with { From = TimeBound.Local(EventTime.Date(from)), To = TimeBound.Local(EventTime.Date(to)) }, cancel);

        // Wrong names are refused before anything is said about the data.
        Between(query, asOf, asOf);

        // Whether a store traded is a matter of all its sales, not only of those asked about.
        var trading = Between(
            query with
            {
                By = ["store"],
                Where = [.. request.Where.Where(filter => filter.Dimension == "store")],
                Window = Window.Day,
                Measures = ["lines"],
            },
            cadence.StartOf(Math.Max(31, asOf - MostDays)), asOf);
        var days = trading.Rows
            .Select(row => (Store: (string?)row[1] ?? "", Day: DayOf(row[0]), Lines: (long)(decimal)trading.Cell(row, "lines")!))
            .ToList();
        if (days.Count == 0)
        {
            throw TooLittle(cadence, asOf);
        }

        Dictionary<long, long> LinesOf(IEnumerable<(string Store, long Day, long Lines)> some) =>
            some.AggregateBy(entry => entry.Day, 0L, (sum, entry) => sum + entry.Lines).ToDictionary();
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
        var everywhere = new Place(LinesOf(days), asOf, sold.SelectMany(entries => entries)) { Features = features.Of(known) };
        var places = stores.Where(_ => storeLabel >= 0).ToDictionary(
            entries => entries.Key,
            entries =>
                new Place(LinesOf(entries), asOf, sold[entries.Key]) { Features = features.Of([NameKey.Of(SaleLine.Store, entries.Key)]) },
            StringComparer.OrdinalIgnoreCase);

        var builder = new PanelBuilder(periods, end);
        var dimensions = request.By.Union(["currency"]).ToList();
        for (long from = periods.Start(0), to; from < asOf; from = to)
        {
            to = Math.Min(asOf, cadence.StartOf(from + DaysPerRead));
            var table = Between(query, from, to);
            var (columns, measure) = (dimensions.ConvertAll(table.IndexOf), table.IndexOf(request.Measure!));
            foreach (var row in table.Rows)
            {
                string?[] labels = [.. columns.Select(column => column < 0 ? null : (string?)row[column])];
                var place = storeLabel < 0 ? everywhere : places.GetValueOrDefault(labels[storeLabel] ?? "", everywhere);
                builder.Add(labels, place, DayOf(row[0]), (double)((decimal?)row[measure] ?? 0));
            }
        }

        return (builder, builder.Build(features.Holidays));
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
