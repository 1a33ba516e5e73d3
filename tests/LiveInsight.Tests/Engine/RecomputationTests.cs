using LiveInsight.Views;

namespace LiveInsight.Tests.Engine;

/// <summary>
/// Any order, batching, repetition, restart or undo gives what a naive recomputation gives, on both stores.
/// </summary>
public sealed class RecomputationTests
{
    private static readonly string[] Zones = ["America/New_York", "Asia/Kolkata", "Europe/London"];

    // A month's end, and the nights when London's and New York's clocks go back.
    private static readonly DateTimeOffset[] BusyTimes =
    [
        new(2022, 10, 30, 0, 0, 0, TimeSpan.Zero), new(2022, 10, 31, 17, 30, 0, TimeSpan.Zero),
        new(2022, 10, 31, 23, 0, 0, TimeSpan.Zero),
        new(2022, 11, 1, 3, 0, 0, TimeSpan.Zero), new(2022, 11, 6, 5, 0, 0, TimeSpan.Zero),
        new(2022, 11, 7, 15, 45, 0, TimeSpan.Zero),
    ];

    public static MatrixTheoryData<StoreKind, int> Cases => new(Enum.GetValues<StoreKind>(), [1, 2, 3]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Results_equal_a_naive_recomputation(StoreKind store, int seed)
    {
        var random = new Random(seed);
        var zone = Zones[seed % Zones.Length];
        var pool = Enumerable.Range(0, 400).Select(_ => RandomLine(random)).ToArray();

        // Half of the exports hold whole receipts, whose lines are adjacent and share their time.
        Line[] Export(int number) => number % 2 == 0
            ? random.GetItems(pool, random.Next(20, 250))
            : [.. random.GetItems(pool, random.Next(10, 50)).SelectMany(first => Receipt(first, random))];
        var deliveries =
            Enumerable.Range(0, 6).ToDictionary(number => new Delivery("test", $"export {number}"), Export);
        var parcels = deliveries.SelectMany(delivery =>
            delivery.Value.Chunk(random.Next(3, 60)).Select(lines => Line.Submission(delivery.Key, lines))).ToArray();
        random.Shuffle(parcels);

        using var sandbox = Sandbox.On(store);
        foreach (var stretch in parcels.Chunk((parcels.Length / 2) + 1))
        {
            sandbox.Configure($"timezone: {zone}\npipeline:\n  batch_records: {random.Next(1, 300)}");
            await using var loading = await sandbox.Serve();
            foreach (var burst in stretch.Chunk(random.Next(1, 8)))
            {
                await Task.WhenAll(burst.Select(loading.Submit));
            }
        }

        // A view that is new now is filled from history.
        sandbox.Configure("views:\n  mix:\n    by: [product, payment]\n    window: 20m");
        await using var server = await sandbox.Serve();
        Check(server, deliveries.Values, zone, random);

        await server.Get<ViewUpkeep>().CompactAsync(fewestNewCells: 1, CancellationToken.None);
        Check(server, deliveries.Values, zone, random);

        foreach (var wrong in deliveries.Keys.Take(2).ToList())
        {
            server.Get<IDeliveries>().Undo(wrong.Id);
            deliveries.Remove(wrong);
        }

        server.Get<Storage.SqlStore>().Tidy();
        Check(server, deliveries.Values, zone, random);
    }

    private static void Check(TestServer server, IReadOnlyCollection<Line[]> deliveries, string zone, Random random)
    {
        var lines = NaiveSales.WithoutDuplicates(deliveries).ToList();
        Assert.Equal(Ledger.Of(lines.Count, deliveries.Sum(delivery => delivery.Length) - lines.Count, 0),
            server.Get<IDeliveries>().Overall());

        var naive = new NaiveSales(lines, TimeZoneInfo.FindSystemTimeZoneById(zone));
        var queries = server.Get<IQueries>();
        var declared = queries.Views.Where(view => view.Dataset == "sales")
            .Select(view => new Query("sales") { By = view.By, Window = view.Window });
        foreach (var query in declared.Concat(Enumerable.Range(0, 40).Select(_ => RandomQuery(random))))
        {
            Assert.Equal(naive.Answer(query), NaiveSales.Describe(queries.Run(query), query));
        }
    }

    private static T Any<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Line RandomLine(Random random) =>
        new(Any(random, BusyTimes).AddSeconds(random.Next(7200)), random.Next(-500, 5000) / 100m)
        {
            Transaction = random.Next(5) == 0 ? null : $"T{random.Next(8)}",
            Store = Any(random, "North", "South", null),
            Product = Any(random, "Tea", "Jam", "Oat", "007"),
            Category = Any(random, "Food", "Drink", null),
            Payment = Any(random, "Cash", "Card"),
            Country = Any(random, "Spain", "Spain", "Peru"),
            Currency = Any(random, "EUR", "EUR", "EUR", "USD", null),
            Quantity = random.Next(1, 4000) / 1000m,
        };

    private static IEnumerable<Line> Receipt(Line first, Random random) => Enumerable.Range(0, random.Next(1, 12))
        .Select(_ => RandomLine(random))
        .Select(line => first with
        {
            Product = line.Product,
            Amount = line.Amount,
            Category = random.Next(30) == 0 ? line.Category : first.Category,
        });

    private static Query RandomQuery(Random random) => new("sales")
    {
        By = [.. random.GetItems(
            ["store", "product", "category", "payment", "country", "hour", "weekday", "time_slot"], random.Next(3))
            .Distinct()],
        Window = Any<string?>(random, null, null, "1m", "15m", "20m", "1h", "day", "week", "month") is { } window
            ? Window.Parse(window)
            : null,
        From = Any<string?>(
            random, null, null, "2022-10-31", "2022-11-01", "2022-10-31T23:30Z", "2022-10-30T01:17:09") is { } from
            ? TimeBound.Parse(from, "from")
            : null,
        To = Any<string?>(random, null, null, "2022-11-07", "2022-11-06T06:00Z", "2022-11-06T01:30") is { } to
            ? TimeBound.Parse(to, "to")
            : null,
        Where = Query.ParseFilters(Any<string[]>(
            random, [], [], ["store=North"], ["store=North", "store="], ["category=Food"],
            ["category=Food", "category=Drink"],
            ["payment=Cash", "time_slot=Night"])),
    };
}
