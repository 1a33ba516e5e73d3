using LiveInsight.Views;

namespace LiveInsight.Tests.Engine;

public sealed class LargeViewTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_period_too_large_to_merge_at_once_keeps_its_totals()
    {
        const int Stores = 520, Products = 500;
        Assert.True(Stores * Products > StoredCells.MostKeysMerged);
        var lines = Enumerable.Range(0, Stores * Products)
            .Select(number => new Line(
                Noon, 1)
            { Transaction = "1", Store = $"S{number / Products}", Product = $"P{number % Products}" })
            .ToList();
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var query =
            new Query("sales") { By = ["store"], Measures = ["revenue"], Where = [new Filter("product", ["P7"])] };
        void Expect(decimal revenue) =>
            Assert.Equal(Enumerable.Repeat<object?>(revenue, Stores),
                server.Get<IQueries>().Run(query).Rows.Select(row => row[1]));

        // The second round merges the whole month in parts, and the third only what is new.
        var deliveries = Enumerable.Range(1, 3).Select(round => new Delivery("test", $"round {round}")).ToList();
        foreach (var (round, delivery) in deliveries.Index())
        {
            await server.Submit(
                Line.Submission(delivery, lines.Select(line => line with { Transaction = $"{round}" })));
            await server.Get<ViewUpkeep>().CompactAsync(fewestNewCells: 1, CancellationToken.None);
            Expect(round + 1);
        }

        Assert.Equal(0, server.Get<IStore>().Read(store => store.Whole("""
            SELECT count(*) FROM view_blocks JOIN stored_views USING (view_id)
            WHERE merged = 0 AND dimensions LIKE 'product,country,store%'
            """)));
        server.Get<IDeliveries>().Undo(deliveries[0].Id);
        Expect(2);
    }
}
