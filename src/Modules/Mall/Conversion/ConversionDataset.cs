using static LiveInsight.Mall.StoreVisitors;

namespace LiveInsight.Mall;

/// <summary>A store's people and takings in one row of results.</summary>
/// <param name="PeerGroup">Its zone.</param>
internal sealed record Funnel(
    string? PeerGroup, decimal? Visitors, decimal? Passersby, decimal Transactions, decimal Revenue)
{
    /// <summary>Unrounded.</summary>
    public decimal? PeerConversion { get; init; }

    /// <summary>
    /// What it would take if its visitors bought as often as its peers' do, at its own average transaction.
    /// </summary>
    public decimal? Potential => TrafficDataset.Share(Visitors * PeerConversion * Revenue, Transactions);
}

/// <summary>Joins each store's sales to its <see cref="StoreVisitors"/>.</summary>
/// <param name="allQueries">They are built from the datasets and so cannot be asked for sooner.</param>
internal sealed class ConversionDataset(
    Lazy<IQueries> allQueries, TrafficDataset traffic, TraceHistory history, CountBooks books, Venues venues,
    IReferenceData reference)
    : RowDataset<Funnel>(
        Dataset,
        ["store", "venue", "area", "currency", "hour", "weekday"],
        new("visitors", row => row.Visitors),
        new("passersby", row => row.Passersby),
        new("transactions", row => row.Transactions),
        new("revenue", row => row.Revenue),
        new("conversion", row => TrafficDataset.Share(row.Transactions, row.Visitors)),
        new("revenue_per_visitor", row => TrafficDataset.Share(row.Revenue, row.Visitors)),
        new("peer_conversion", row => TrafficDataset.Share(row.PeerConversion, 1)),
        new("sales_potential", row => row.Potential)), IChangesByDay
{
    public const string Dataset = "conversion";

    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    public DateOnly? FirstChangedDay(long afterRevision) =>
        history.FirstChangedDay(afterRevision, Sighting.Schema, DoorCount.Schema, SaleLine.Schema);

    /// <summary>Visitors cannot be added across stores, nor money across currencies.</summary>
    protected override Query Complete(Query query) => query with { By = [.. query.By.Union(["store", "currency"])] };

    protected override IReadOnlyList<ResultRow<Funnel>> Rows(Query query, CancellationToken cancel)
    {
        static bool HasTraffic(TraceReader reader) =>
            reader.State.ClosedBefore > 0 || reader.Store.Whole("SELECT 1 FROM sightings LIMIT 1") > 0
                || CountBook.HasAny(reader.Store);

        if (!history.Read(HasTraffic, cancel))
        {
            return [];
        }

        var queries = allQueries.Value;
        string[] times = [.. query.By.Where(dimension => dimension is "hour" or "weekday")];
        var bounds = new Query("")
        {
            From = query.From,
            To = query.To,
            Window = query.Window,
            Where = [.. query.Where.Where(filter => filter.Dimension is "hour" or "weekday")],
        };
        var visitors = Visitors(bounds, times, queries, cancel);
        var people = visitors.Rows;
        if (people.Count == 0)
        {
            return [];
        }

        var table = queries.Run(
            bounds with
            {
                Name = "sales",
                By = ["store", .. times],
                Window = query.Window is { IsCalendar: false } ? query.Window
                    : visitors.NeedsHours ? Window.Hour : Window.Day,
                Measures = ["transactions", "revenue"],
            },
            cancel);
        var sold = table.Rows
            .Select(row => new ResultRow<object?[]>(
                (DateTimeOffset)row[0]!, dimension => (string?)table.Cell(row, dimension), row))
            .Where(visitors.WasWatched)
            .ToList();
        var sales = sold.ToLookup(row => (StoreOf(row), visitors.SlotOf(row)));
        var usualCurrency = sold.DistinctBy(StoreOf).ToDictionary(StoreOf, row => row.Text("currency"));

        decimal Total(IEnumerable<ResultRow<object?[]>> rows, string measure) =>
            rows.Sum(row => (decimal)table.Cell(row.Figures, measure)!);

        var results = new List<ResultRow<Funnel>>();
        foreach (var slot in people.GroupBy(row => visitors.SlotOf(row)))
        {
            var all = slot
                .Select(row =>
                    row with
                    {
                        Figures = row.Figures with
                        {
                            Transactions = Total(sales[(StoreOf(row), slot.Key)], "transactions"),
                        },
                    })
                .ToList();
            foreach (var row in all)
            {
                var peers = PeerConversion(row.Figures, all.Select(other => other.Figures));
                var takings = sales[(StoreOf(row), slot.Key)].ToLookup(sale => sale.Text("currency"));
                results.AddRange(takings
                    .Select(same => same.Key)
                    .DefaultIfEmpty(usualCurrency.GetValueOrDefault(StoreOf(row)))
                    .Select(currency => new ResultRow<Funnel>(
                        row.Start,
                        dimension => dimension == "currency" ? currency : row.Text(dimension),
                        row.Figures with
                        {
                            Transactions = Total(takings[currency], "transactions"),
                            Revenue = Total(takings[currency], "revenue"),
                            PeerConversion = peers,
                        })));
            }
        }

        return results.FindAll(row => Passes(query, row.Text, "store", "venue", "area", "currency"));
    }

    /// <summary>The other stores of its zone, or all others where it is alone there.</summary>
    private static decimal? PeerConversion(Funnel store, IEnumerable<Funnel> all)
    {
        var others = all.Where(other => !ReferenceEquals(other, store) && other.Visitors > 0).ToList();
        var peers = others.FindAll(other => other.PeerGroup == store.PeerGroup) is { Count: > 0 } near ? near : others;
        return peers.Count == 0 ? null : peers.Sum(peer => peer.Transactions) / peers.Sum(peer => peer.Visitors);
    }

    private StoreVisitors Visitors(Query bounds, string[] times, IQueries queries, CancellationToken cancel)
    {
        var stores = queries.Run(new Query("sales") { By = ["store"], Measures = ["lines"] }, cancel).Rows
            .Select(row => (string?)row[0]).ToHashSet(Names);
        var visitors = new StoreVisitors(bounds, times, stores, venues, reference.Current);
        var (book, names) = history.Read(
            reader =>
            {
                var book = books.Read(reader.Store, new Question(bounds, closedBefore: 0).Days);
                var clocks =
                    book.Places.SelectMany(place => place.Intervals).Select(interval => interval.Start.TimeZone);
                return (book,
                    venues.NamesOf(reader.Store, clocks).UnionBy(book.Names, name => name.Key).ToDictionary());
            },
            cancel);
        visitors.AddCounters(book, names);
        visitors.AddSensors(traffic, cancel);
        return visitors;
    }
}
