using LiveInsight.Forecasting.Ranking;
using static System.FormattableString;

namespace LiveInsight.Forecasting.Customers;

internal sealed class Recommendations(
    IStore store, ICustomerSales sales, ISaleDays days, DataVersions versions, IStockLevels stock,
    IReferenceData reference, TimeProvider time)
    : IRecommendations, IDisposable
{
    private const int UsualTop = 5;
    private const int MostTop = 500;

    private static readonly string[] Columns = ["customer", "rank", "sku", "product", "score", "reason"];
    private static readonly Column[] Places = [SaleLine.City, SaleLine.Country, SaleLine.Store];

    private readonly Memo<Model> models = new(versions, time, capacity: 2);
    private readonly Memo<ResultTable> backtests = new(versions, time, capacity: 4);

    public async Task<ResultTable> RecommendAsync(RecommendRequest request, CancellationToken cancel)
    {
        bool[] questions = [request.Customer is not null, request.All, request.Sku is not null, request.Backtest];
        if (questions.Count(isAsked => isAsked) != 1)
        {
            throw new UsageException(
                "Ask for one thing: a customer (--customer ID), everyone (--all), "
                + "an item (--sku SKU) or the --backtest.");
        }

        var top = request.Top is null or (> 0 and <= MostTop)
            ? request.Top ?? UsualTop
            : throw new UsageException($"top is {request.Top}. It must be from 1 to {MostTop}.");
        var before = request.AsOf is { } date ? EventTime.Day(date) : (long?)null;
        Shop Load() => store.Read(reader => new Shop(reader, sales, before ?? days.LastDay(reader) + 1), cancel);
        if (request.Backtest)
        {
            var key = Invariant($"{before} {request.Top}");
            ResultTable Backtest() => RankingBacktest.Run(Load(), request.Top ?? 10, cancel);
            return await backtests.GetAsync(key, before ?? long.MaxValue, request.Staleness, Backtest, cancel);
        }

        var model = await models.GetAsync(
            Invariant($"{before}"), before ?? long.MaxValue, request.Staleness, () => new Model(Load()), cancel);
        var shelves = new Shelves(stock.Read(request.AsOf is { } day ? TimeBound.Local(day) : null, cancel));
        var shop = model.Shop;
        if (request.Sku is { } sku)
        {
            bool IsOffered(ShopItem item) => !shelves.IsOut(item, NameKey.Unknown);

            // Counting every basket costs the most, and one day's sales hardly move the counts.
            var baskets = model.Baskets ??= store.Read(reader => sales.Baskets(reader, shop.Days), cancel);
            return store.Read(reader => BoughtTogether.Read(reader, sales, shop, baskets, sku, top, IsOffered), cancel);
        }

        var known = shop.CustomerKeys.IndexOf(NameKey.Of(SaleLine.Customer, request.Customer));
        if (request.Customer is { } stranger && known < 0)
        {
            return new ResultTable(Columns, [.. ForStranger(shop, stranger, request.Region, shelves).Take(top)]);
        }

        string IdOf(int customer) => shop.Names[shop.CustomerKeys.Keys[customer]];
        var customers = request.All
            ? Enumerable.Range(0, shop.CustomerKeys.Count).OrderBy(IdOf, StringComparer.Ordinal).ToList()
            : [known];
        return new ResultTable(Columns,
        [
            .. customers.SelectMany(customer =>
            {
                cancel.ThrowIfCancellationRequested();
                var ranker = model.RankerOf(cancel);
                return ranker.Rank(customer, top)
                    .Where(pick => !(request.NewOnly && pick.Candidate.Habit.Times > 0))
                    .Where(pick => !shelves.IsOut(shop.Items[pick.Item], shop.HomeStores[customer]))
                    .Take(top)
                    .Select((pick, rank) =>
                        Row(IdOf(customer), rank, shop.Items[pick.Item], pick.Chance,
                            Reason(shop, ranker.Tastes, customer, pick)));
            }),
        ]);
    }

    public void Dispose()
    {
        models.Dispose();
        backtests.Dispose();
    }

    private static object?[] Row(string customer, int rank, ShopItem item, double score, string reason) =>
        [customer, rank + 1, item.Sku, item.Product, Figure.Of(score, 4), reason];

    private static string Reason(Shop shop, Tastes tastes, int customer, Pick pick)
    {
        if (pick.Candidate.Habit is { Times: > 0 } habit)
        {
            var ago = habit.DaysAgo == 1 ? "a day ago" : Invariant($"{habit.DaysAgo} days ago");
            return habit.Times == 1 ? $"Bought once, {ago}" : Invariant($"Bought {habit.Times} times, last {ago}");
        }

        if (pick.Candidate.RegionalLift >= 2 && shop.RegionName(tastes.RegionOf(customer)) is { } region)
        {
            return $"Popular in {region}";
        }

        var alike =
            shop.Items[tastes.HabitsOf(customer).MaxBy(own => tastes.Factors.Likeness(own.Item, pick.Item)).Item];
        return pick.Candidate.Affinity >= 0.1 ? $"Liked by buyers of {alike.Product ?? alike.Sku}" : "Selling well now";
    }

    private IEnumerable<object?[]> ForStranger(Shop shop, string customer, string? region, Shelves shelves)
    {
        var stated = reference.Current.Customers.GetValueOrDefault(NameKey.Of(SaleLine.Customer, customer)) ?? [];
        var places = Places.SelectMany(column => region is not null
            ? [new ReferenceValue(column, NameKey.Of(column, region), region)]
            : stated.Where(value => value.Column == column));
        return places
            .Where(place => place.Key != NameKey.Unknown)
            .SelectMany(place => shop.BestSellers(place.Key)
                .Select(best => (best.Item, best.Share, Store: place.Key, Reason: $"Best seller in {place.Text}")))
            .Concat(shop.BestSellers(null)
                .Select(best => (best.Item, best.Share, Store: NameKey.Unknown, Reason: "Best seller")))
            .DistinctBy(best => best.Item)
            .Where(best => !shelves.IsOut(shop.Items[best.Item], best.Store))
            .Select((best, rank) => Row(customer, rank, shop.Items[best.Item], best.Share, best.Reason));
    }

    /// <summary>The ranker is trained when a known customer first needs it.</summary>
    private sealed class Model(Shop shop)
    {
        private readonly Lock training = new();
        private Ranker? ranker;

        public Shop Shop { get; } = shop;

        public BasketCounts? Baskets { get; set; }

        public Ranker RankerOf(CancellationToken cancel)
        {
            lock (training)
            {
                return ranker ??= new Ranker(Shop.Purchases, Shop.Today, cancel);
            }
        }
    }
}
