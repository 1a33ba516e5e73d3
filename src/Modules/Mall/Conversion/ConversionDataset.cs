using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Mall;

/// <summary>A store's people and takings in one row of results.</summary>
/// <param name="PeerGroup">Its zone.</param>
internal sealed record Funnel(string? PeerGroup, decimal? Visitors, decimal? Passersby, decimal Transactions, decimal Revenue)
{
    /// <summary>Unrounded.</summary>
    public decimal? PeerConversion { get; init; }

    /// <summary>What it would take if its visitors bought as often as its peers' do, at its own average transaction.</summary>
    public decimal? Potential => TrafficDataset.Share(Visitors * PeerConversion * Revenue, Transactions);
}

/// <summary>Joins each store's sales to the traffic of the area, or else the venue, that has its name.</summary>
/// <param name="services">Gives <see cref="IQueries"/>, which is built from the datasets and so cannot be asked for sooner.</param>
internal sealed class ConversionDataset(IServiceProvider services, TrafficDataset traffic, TraceHistory history, Venues venues)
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

    public DateOnly? FirstChangedDay(long afterRevision) => history.FirstChangedDay(afterRevision, Sighting.Schema, SaleLine.Schema);

    /// <summary>Visitors cannot be added across stores, nor money across currencies.</summary>
    protected override Query Complete(Query query) => query with { By = [.. query.By.Union(["store", "currency"])] };

    protected override IReadOnlyList<ResultRow<Funnel>> Rows(Query query, CancellationToken cancel)
    {
        if (!history.Read(reader => reader.State.ClosedBefore > 0 || reader.Store.Whole("SELECT 1 FROM sightings LIMIT 1") > 0, cancel))
        {
            return [];
        }

        var queries = services.GetRequiredService<IQueries>();
        var stores = queries.Run(new Query("sales") { By = ["store"], Measures = ["lines"] }, cancel).Rows
            .Select(row => row[0]).OfType<string>().ToHashSet(Names);
        string[] times = [.. query.By.Where(dimension => dimension is "hour" or "weekday")];
        var bounds = new Query("")
        {
            From = query.From,
            To = query.To,
            Window = query.Window,
            Where = [.. query.Where.Where(filter => filter.Dimension is "hour" or "weekday")],
        };
        var (people, sensedDays) = People(bounds, times, stores, cancel);
        if (people.Count == 0)
        {
            return [];
        }

        // A day on which a store's sensors saw nothing would bring buyers without visitors.
        var table = queries.Run(
            bounds with
            {
                Name = "sales",
                By = ["store", .. times],
                Window = query.Window is { IsCalendar: false } ? query.Window : Window.Day,
                Measures = ["transactions", "revenue"],
            },
            cancel);
        var sold = table.Rows
            .Select(row => new ResultRow<object?[]>((DateTimeOffset)row[0]!, dimension => (string?)table.Cell(row, dimension), row))
            .Where(row => sensedDays.Contains(DayOf(row)))
            .ToList();
        var sales = sold.ToLookup(row => (StoreOf(row), SlotOf(row, query.Window, times)));
        var usualCurrency = sold.DistinctBy(StoreOf).ToDictionary(StoreOf, row => row.Text("currency"));

        decimal Total(IEnumerable<ResultRow<object?[]>> rows, string measure) =>
            rows.Sum(row => (decimal)table.Cell(row.Figures, measure)!);

        var results = new List<ResultRow<Funnel>>();
        foreach (var slot in people.GroupBy(row => SlotOf(row, query.Window, times)))
        {
            var all = slot
                .Select(row =>
                    row with { Figures = row.Figures with { Transactions = Total(sales[(StoreOf(row), slot.Key)], "transactions") } })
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

    private static long StoreOf<T>(ResultRow<T> row) => NameKey.Of(SaleLine.Store, row.Text("store"));

    private static (long Store, DateTime Day) DayOf<T>(ResultRow<T> row) => (StoreOf(row), row.Start!.Value.Date);

    /// <summary>The window, hour and weekday.</summary>
    private static (long Start, string Times) SlotOf<T>(ResultRow<T> row, Window? window, string[] times) => (
        window is null ? 0
        : window.IsCalendar ? window.Start(EventTime.Micros(row.Start!.Value.DateTime) / EventTime.MicrosPerSecond)
        : row.Start!.Value.ToUnixTimeSeconds(),
        string.Join(' ', times.Select(row.Text)));

    /// <summary>Each store's visitors, and the days on which its sensors saw anyone.</summary>
    private (List<ResultRow<Funnel>> Rows, HashSet<(long, DateTime)> Days) People(
        Query bounds, string[] times, HashSet<string> stores, CancellationToken cancel)
    {
        var byVenue = bounds with { By = ["venue", .. times], Measures = ["visitors"] };
        var byArea = byVenue with { By = [.. byVenue.By, "area"] };
        var answers = traffic.Answer(
            [
                byArea, byVenue, byArea with { By = ["venue", "area"], Window = Window.Day },
                byVenue with { By = ["venue"], Window = Window.Day },
            ],
            cancel);

        string? Known(string? name) => name is not null && stores.TryGetValue(name, out var store) ? store : null;

        IEnumerable<ResultRow<Funnel>> AsStores(IEnumerable<ResultRow<Counts>> rows, string dimension) =>
            from row in rows
            let area = venues.AreaOf(NameKey.Of(Sighting.Venue, row.Text("venue")), NameKey.Of(Sighting.Area, row.Text("area")))
            let store = Known(area?.Store) ?? Known(row.Text(dimension))
            where store is not null
            select new ResultRow<Funnel>(
                row.Start,
                asked => asked == "store" ? store : row.Text(asked),
                new Funnel(area?.Zone?.Name, row.Figures.Known(Count.Visitors), row.Figures.Known(Count.Passersby), 0, 0));

        var shops = AsStores(answers[2], "area").Select(StoreOf).ToHashSet();
        IEnumerable<ResultRow<Funnel>> Stores(int first) =>
            AsStores(answers[first], "area").Concat(AsStores(answers[first + 1], "venue").Where(row => !shops.Contains(StoreOf(row))));

        // Areas of one name in several venues are one store to the tills.
        var rows = Stores(0)
            .GroupBy(row => (StoreOf(row), SlotOf(row, bounds.Window, times)))
            .Select(same => same.Aggregate((one, other) => one with
            {
                Figures = one.Figures with
                {
                    Visitors = one.Figures.Visitors + other.Figures.Visitors,
                    Passersby = one.Figures.Passersby + other.Figures.Passersby,
                },
            }));
        return ([.. rows], [.. Stores(2).Select(DayOf)]);
    }
}
