using LiveInsight.Inventory;

namespace LiveInsight.Tests.Stock;

/// <summary>
/// Any order of arrival, any worker, an undo and the deletion of old sales all give what a naive recomputation gives.
/// </summary>
public sealed class StockRecomputationTests
{
    private const int RecentDays = 5;

    private static readonly DateTimeOffset Start = new(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);

    public static MatrixTheoryData<StoreKind, int> Cases => new(Enum.GetValues<StoreKind>(), [1, 2]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Levels_equal_a_naive_recomputation(StoreKind kind, int seed)
    {
        var random = new Random(seed);
        using var sandbox = Sandbox.On(kind);
        sandbox.Configure($"stock:\n  recent_days: {RecentDays}");
        await using var first = await sandbox.Serve();
        await using var second = kind == StoreKind.Postgres ? await sandbox.Serve() : null;
        TestServer[] workers = second is null ? [first] : [first, second];

        // Sales come first, so that each worker has seen stock unused.
        var events = Enumerable.Range(0, 260).Select(_ => RandomEvent(random)).DistinctBy(Identity).ToList();
        var plainSales = events.Where(item => item is { Sold: not null, OnHand: null }).Take(20).ToList();
        var stored = new Dictionary<Delivery, StockEvent[]>();
        foreach (var (turn, parcel) in plainSales.Chunk(10).Concat(events.Except(plainSales).Chunk(8)).Index())
        {
            var delivery = new Delivery("test", $"parcel {turn}");
            stored[delivery] = parcel;
            await workers[turn % workers.Length].Submit(StockEvent.Submission(delivery, parcel));
            if (turn % 9 == 8)
            {
                var wrong = stored.Keys.ElementAt(random.Next(stored.Count));
                first.Get<IDeliveries>().Undo(wrong.Id);
                stored.Remove(wrong);
            }

            Assert.Equal(
                Naive([.. stored.Values.SelectMany(each => each)]), Actual(workers[random.Next(workers.Length)]));
        }

        var all = stored.Values.SelectMany(each => each).ToList();
        var moment = Start.AddDays(7);
        Assert.Equal(Naive(all.FindAll(item => item.Time < moment)), Actual(first, TimeBound.At(moment)));

        foreach (var (schema, day) in new[] { (SaleLine.Schema, 4), (StockMovement.Schema, 6), (SaleLine.Schema, 5) })
        {
            var firstKept = (Start.ToUnixTimeSeconds() / EventTime.SecondsPerDay) + day;
            first.Get<IStore>().Write(writer =>
            {
                first.Get<StockObserver>().Expiring(writer, schema, firstKept);
                Assert.True(writer.Execute($"DELETE FROM {schema.Table} WHERE local_day < $1", firstKept) > 0);
            });
            Assert.Equal(Naive(all), Actual(workers[^1]));
        }
    }

    /// <summary>An item has one count at an instant, since several in one delivery would add up.</summary>
    private static object Identity(StockEvent item) =>
        item is { Sold: null, OnHand: not null } ? (item.Time, item.Store, item.Sku ?? item.Product) : item;

    private static List<string> Actual(TestServer server, TimeBound? before = null) =>
    [
        .. server.Get<IStockLevels>().Read(before)
            .Select(level =>
                Describe(level.Store, level.Sku ?? level.Product!, level.OnHand, level.ReorderLevel, level.DailyUnits))
            .Order(StringComparer.Ordinal),
    ];

    private static string Describe(string? store, string item, decimal? onHand, decimal level, decimal daily) =>
        FormattableString.Invariant(
            $"{store}/{item}: {onHand:0.###} on hand, reorder at {level:0.###}, {daily:0.####} a day");

    private static List<string> Naive(List<StockEvent> events)
    {
        var today = events.Max(item => item.Time.Date);
        var days = Math.Min(
            RecentDays, (today - events.Where(item => item.Sold is not null).Min(item => item.Time.Date)).Days + 1);
        return [.. events.Where(item => item.Sold is null || item.OnHand is not null)
            .GroupBy(item => (item.Store, Name: item.Sku ?? item.Product!)).Select(own =>
        {
            // Within one instant: counts, then sales and deliveries, then what tills report; of equal counts the lowest
            // last.
            var related =
                events.Where(item =>
                    item.Store == own.Key.Store && (item.Sku == own.Key.Name || item.Product == own.Key.Name)).ToList();
            var replay = related
                .Select(item => (Item: item, Counts: item.OnHand is not null && own.Contains(item)))
                .OrderBy(
                    step => (step.Item.Time, !step.Counts ? 1 : step.Item.Sold is null ? 0 : 2, -step.Item.OnHand));
            var onHand = replay.Aggregate((decimal?)null, (level, step) =>
                step.Counts ? step.Item.OnHand : level + (step.Item.Received ?? 0) - (step.Item.Sold ?? 0));
            var level = own.Where(item => item.ReorderLevel is not null)
                .MaxBy(item => (item.Time, item.ReorderLevel))?.ReorderLevel ?? 10;
            var sold = related.Where(item => item.Time.Date > today.AddDays(-RecentDays)).Sum(item => item.Sold ?? 0);
            return Describe(own.Key.Store, own.Key.Name, onHand, level, Math.Max(0, sold) / days);
        }).Order(StringComparer.Ordinal)];
    }

    private static StockEvent RandomEvent(Random random)
    {
        (string? Sku, string? Product)[] items =
            [("007", "Tea"), ("007", null), ("8", "Jam"), (null, "Jam"), (null, "Oats")];
        var (sku, product) = items[random.Next(items.Length)];

        // Few distinct times, so that many events tie.
        var item = new StockEvent(
            Start.AddHours(random.Next(40) * 8), random.GetItems<string?>(["North", "South", null], 1)[0], sku,
            product);
        return random.Next(20) switch
        {
            0 => item with { OnHand = random.Next(60) },
            1 => item with { OnHand = random.Next(60), Received = 5, ReorderLevel = random.Next(30) },
            2 => item with { OnHand = random.Next(60), Sold = 1 },
            3 => item with { ReorderLevel = random.Next(30) },
            4 or 5 => item with { Received = random.Next(1, 50) },
            _ => item with { Sold = random.Next(-1000, 4000) / 1000m },
        };
    }
}
