namespace LiveInsight.Tests.Engine;

/// <summary>What both stores promise the modules.</summary>
public sealed class StoreContractTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    public static TheoryData<StoreKind> Stores => [.. Enum.GetValues<StoreKind>()];

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Transactions_are_whole_isolated_and_announced(StoreKind kind)
    {
        using var sandbox = Sandbox.On(kind);
        await using var server = await sandbox.Serve();
        var (store, feed) = (server.Get<IStore>(), server.Get<IChangeFeed>());

        Assert.Throws<DivideByZeroException>(() => store.Write(writer =>
        {
            writer.SetState("test", "lost");
            writer.AfterCommit(() => Assert.Fail("It was never committed."));
            throw new DivideByZeroException();
        }));

        var before = feed.Revision;
        var seen = store.Read(reader =>
        {
            var first = reader.GetState("test");
            var writing = new Thread(() => store.Write(writer =>
            {
                writer.Announce("test");
                writer.SetState("test", "it's \0 \ud800 ✓");
            }));
            writing.Start();
            writing.Join();
            return (first, reader.GetState("test"));
        });
        Assert.Equal((null, null), seen);
        Assert.Equal("it's \ufffd \ufffd ✓", store.Read(reader => reader.GetState("test")));
        Assert.Contains("test", (await feed.WaitAsync(before, CancellationToken.None)).Topics);

        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        Assert.ThrowsAny<OperationCanceledException>(() => store.Read(
            reader => reader.Whole(
                "SELECT count(*) FROM generate_series(1, 100000) a(x), generate_series(1, "
                + "1000000) b(y) WHERE (x + y) % 7 = 9"),
                    soon.Token));
        Assert.Equal(Ledger.Of(1, 0, 0),
            (await server.Submit(
                Line.Submission(new Line(Noon, 1) { Product = "nul \0", Transaction = "\udc00" }))).Ledger);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_stale_position_commits_nothing_and_spares_its_neighbours(StoreKind kind)
    {
        using var sandbox = Sandbox.On(kind);
        await using var server = await sandbox.Serve();
        Task<Receipt> Send(decimal amount, string source, string? expected, string next) =>
            server.Submit(
                Line.Submission(new Line(Noon, amount)) with { Position = new PositionMove(source, expected, next) });

        Task<Receipt>[] commits =
            [Send(1, "a", null, "1"), Send(2, "a", "1", "2"), Send(4, "a", "1", "9"), Send(8, "b", null, "1"),
                Send(16, "a", "2", "3")];
        await Assert.ThrowsAsync<PositionConflictException>(() => Task.WhenAll(commits));

        Assert.Equal([true, true, false, true, true], commits.Select(commit => commit.IsCompletedSuccessfully));
        Assert.Equal(27, Assert.Single(await server.Rows("/api/v1/query/sales")).Number("revenue"));
        Assert.Equal("3", server.Get<IDeliveries>().PositionOf("a")!.Position);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Followers_learn_of_changed_and_emptied_rows(StoreKind kind)
    {
        using var sandbox = Sandbox.On(kind);
        await using var server = await sandbox.Serve();
        List<string> ChangedAfter(long revision)
        {
            var table = server.Get<IQueries>().Run(new Query("store-monthly") { ChangedAfter = revision });
            return [.. table.Rows.Select(row => $"{table.Cell(row, "store")} {table.Cell(row, "revenue")}")];
        }

        await server.Submit(
            Line.Submission(new Line(Noon, 1) { Store = "A" }, new Line(Noon.AddMonths(2), 2) { Store = "B" }));
        var first = server.Get<IChangeFeed>().Revision;
        await server.Submit(Line.Submission(new Line(Noon.AddDays(9), 4) { Store = "C" }));
        Assert.Equal(["C 4"], ChangedAfter(first));

        var second = server.Get<IChangeFeed>().Revision;
        server.Get<IDeliveries>().Undo(2);
        Assert.Equal(["C 0"], ChangedAfter(second));
        Assert.Equal(2, (await server.Rows("/api/v1/query/store-monthly")).Length);
    }

    [Fact]
    public async Task Two_workers_on_one_database_count_shared_input_once_and_hold_a_duty_in_turn()
    {
        using var sandbox = Sandbox.On(StoreKind.Postgres);
        await using var one = await sandbox.Serve();
        sandbox.Configure("views:\n  late:\n    by: [product, payment]");
        await using var two = await sandbox.Serve();
        var random = new Random(5);
        var lines = Enumerable.Range(0, 300)
            .Select(number => new Line(Noon.AddSeconds(random.Next(300)), number)
            {
                Transaction = $"T{number % 40}",
                Product = $"P{number % 7}"
            })
            .ToArray();

        await Task.WhenAll(lines.Chunk(10).Concat(lines.Chunk(25))
            .Select((chunk, index) => (index % 2 == 0 ? one : two).Submit(Line.Submission(chunk))));

        foreach (var query in new[]
        {
            new Query("sales") { Window = Window.Minute },
            new Query("sales") { By = ["product", "payment"] },
        })
        {
            Assert.Equal(new NaiveSales(lines, TimeZoneInfo.Utc).Answer(query),
                NaiveSales.Describe(one.Get<IQueries>().Run(query), query));
        }

        var holders = 0;
        async Task Hold(CancellationToken cancel)
        {
            Assert.Equal(1, Interlocked.Increment(ref holders));
            await Task.Delay(300, cancel);
            Interlocked.Decrement(ref holders);
        }

        await Task.WhenAll(
            new[] { one, two }.Select(worker => worker.Get<IDuties>().HoldAsync("test", Hold, CancellationToken.None)));
    }
}
