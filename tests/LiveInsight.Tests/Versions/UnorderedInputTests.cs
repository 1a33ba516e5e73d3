using LiveInsight.Tests.Engine;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Versions;

/// <summary>
/// Lines that come in no order of time: a file is sorted on disk, and a stream is written in bounded steps.
/// </summary>
public sealed class UnorderedInputTests
{
    private const string Header = "transaction,time,store,product,payment,quantity,amount\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_shuffled_export_of_several_sorted_runs_counts_as_the_books_do(bool isFollowed)
    {
        var lines = Lines(3 * Parcel.BulkRecords, seed: 1);
        using var sandbox = new Sandbox();
        sandbox.Configure($"pipeline: {{ batch_records: {Parcel.BulkRecords} }}");
        var file = sandbox.Write("shuffled.csv", Csv(lines) + "T0,2025-01-01 10:00,North,Tea,Cash,1,twelve\n");
        File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddHours(-1));
        await using var server = await sandbox.Serve(isFollowed ? [file] : []);
        if (!isFollowed)
        {
            await sandbox.Json("ingest", file);
        }

        await server.Reaches(lines.Sum(line => line.Amount));
        Assert.Equal(Ledger.Of(lines.Length, 0, 1), await server.Ledger());
        Assert.Equal($"line {lines.Length + 2}", Assert.Single(await sandbox.Rows("rejects")).Text("position"));
        var query = new Query("sales") { By = ["store", "product"], Window = Window.Month };
        Assert.Equal(
            new NaiveSales(lines, TimeZoneInfo.Utc).Answer(query),
            NaiveSales.Describe(server.Get<IQueries>().Run(query), query));

        // Each commit then holds one stretch of days, and meets the one before on a single day at most.
        var commits = server.Get<IStore>().Read(store => store.Query(
            "SELECT min(local_day), max(local_day) FROM sale_lines GROUP BY revision",
            row => row.Whole(1) - row.Whole(0)));
        Assert.InRange(commits.Order().ElementAt(commits.Count / 2), 1, 200 * 0.8);

        var inOrder = sandbox.Write("in-order.csv", Csv(lines.OrderBy(line => line.Time)));
        Assert.Equal(Ledger.Of(0, lines.Length, 0), (await sandbox.Json("ingest", inOrder)).AsLedger());
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Posts_that_meet_more_than_a_batch_of_history_count_as_the_books_do(StoreKind store)
    {
        var lines = Lines(400, seed: 2).DistinctBy(line => (line.Transaction, line.Product)).ToArray();
        using var sandbox = Sandbox.On(store);
        sandbox.Configure("pipeline: { batch_records: 40 }");
        await using var server = await sandbox.Serve();
        foreach (var body in lines.Chunk(120).Append(lines[..120]))
        {
            await server.Post("/api/v1/sales", Csv(body));
        }

        Assert.Equal(Ledger.Of(lines.Length, 120, 0), await server.Ledger());
        Shop.Check(server, lines);
    }

    /// <summary>Receipts of about five lines over 200 days, some of the lines identical, shuffled.</summary>
    private static Line[] Lines(int count, int seed)
    {
        var (random, start) = (new Random(seed), new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero));
        return
        [
            .. Enumerable.Range(0, count).Select(_ => (Receipt: random.Next(1, count / 5), Item: random.Next(12)))
                .Select(
                sale => new Line(start.AddDays(sale.Receipt % 200).AddMinutes(sale.Receipt % 600), 1.25m + sale.Item)
                {
                    Transaction = $"T{sale.Receipt}",
                    Store = sale.Receipt % 3 == 0 ? "North" : "Süd",
                    Product = $"Item {sale.Item}",
                    Payment = sale.Receipt % 2 == 0 ? "Cash" : "Card",
                }),
        ];
    }

    private static string Csv(IEnumerable<Line> lines) =>
        Header + string.Concat(lines.Select(line => FormattableString.Invariant(
        $"{line.Transaction},{line.Time:yyyy-MM-dd HH:mm},{line.Store},{line.Product},{line.Payment},1,{line.Amount}\n")));
}
