using System.Text.Json;
using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Versions;

/// <summary>Versions, voids and line ids on a stream.</summary>
public sealed class MessageVersionTests
{
    private const string Sales = "/api/v1/sales";
    private const string Head = """ "transaction": "7", "time": "2025-03-01T10:00:00" """;

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task The_newest_version_stands_in_any_order_of_arrival(StoreKind store)
    {
        var random = new Random(5);
        using var sandbox = Sandbox.On(store);
        await using var server = await sandbox.Serve();

        // Few different amounts, so that orders return to earlier values.
        var versions =
            Enumerable.Range(0, 30).SelectMany(order => Enumerable.Range(0, random.Next(1, 5)).Select(minute => (
            Minute: minute,
            IsVoid: random.Next(5) == 0,
            Lines: Enumerable.Range(0, random.Next(1, 3))
                .Select(_ => new Line(DateTimeOffset.UnixEpoch.AddYears(55).AddHours(order), random.Next(1, 4))
                {
                    Transaction = $"T{order}",
                    Product = $"Item {random.Next(2)}",
                }).ToArray()))).ToArray();
        var messages = versions.Concat(random.GetItems(versions, 30)).Select(version => JsonSerializer.Serialize(new
        {
            transaction = version.Lines[0].Transaction,
            time = version.Lines[0].Time,
            updated_at = version.Lines[0].Time.AddMinutes(version.Minute),
            status = version.IsVoid ? "void" : "paid",
            lines = version.Lines.Select(line => new { product = line.Product, quantity = 1, amount = line.Amount }),
        })).ToArray();
        random.Shuffle(messages);
        foreach (var body in messages.Chunk(9))
        {
            await server.Post(Sales, string.Join('\n', body));
        }

        Shop.Check(server, versions.GroupBy(version => version.Lines[0].Transaction).Select(order => order.Last())
            .Where(version => !version.IsVoid).SelectMany(version => version.Lines));
    }

    [Fact]
    public async Task Without_a_time_of_update_a_version_that_was_seen_never_comes_back()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var reply = "";
        async Task<decimal> Post(string rest)
        {
            reply = (await server.Post(Sales, $"{{{Head}, {rest}}}")).ToString();
            return await server.Revenue();
        }

        const string Tea = """ "lines": [{"product": "Tea", "amount": 5}] """,
            Jam = """ "lines": [{"product": "Jam", "amount": 7}] """;
        Assert.Equal(5, await Post(Tea));
        Assert.DoesNotContain("partial", reply);
        Assert.Equal(7, await Post(Jam));
        Assert.Contains("partial", reply);
        Assert.Equal(7, await Post(Tea));
        Assert.Equal(9, await Post(""" "partial": true, "lines": [{"product": "Fig", "amount": 2}] """));
        Assert.Equal(12, await Post(""" "product": "Oat", "line_id": "a", "amount": 3 """));
        Assert.Equal(13, await Post(""" "product": "Oat", "line_id": "a", "amount": 4 """));
        Assert.Equal(9, await Post(""" "line_id": "a", "status": "void" """));
        Assert.Equal(0, await Post(""" "status": "cancelled" """));
        Assert.Equal(0, await Post(Jam));
    }

    [Fact]
    public async Task A_split_payment_divides_revenue_to_the_cent_and_changes_no_other_total()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var message = $$"""
            { {{Head}}, "payments": [{"method": "Cash", "amount": 10}, {"method": "Card", "amount": 20}], "lines": [
              {"product": "Tea", "quantity": 1, "amount": 10}, {"product": "Jam", "quantity": 2, "amount": 10},
              {"product": "Fig", "quantity": 3, "amount": 10}] }
            """;
        Assert.Equal(Ledger.Of(3, 0, 0), (await server.Post(Sales, message)).AsLedger());
        Assert.Equal(Ledger.Of(0, 3, 0), (await server.Post(Sales, message)).AsLedger());

        async Task<string> Query(params string[] args) =>
            (await sandbox.Run(["query", "sales", .. args, "--format", "csv"])).Out;
        Assert.Equal("payment,revenue\nCard,20\nCash,10\n", await Query("--by", "payment", "--measures", "revenue"));
        Assert.EndsWith("\n30,6,3,1,10\n", await Query("--measures", "revenue,units,lines,transactions,max_line"));
    }

    [Fact]
    public async Task Interleaved_orders_on_a_stream_count_their_totals_once()
    {
        using var sandbox = new Sandbox();
        var port = Machine.FreePort();
        await using var server = await sandbox.Serve("--tcp-port", $"{port}");
        await (await SourceChecks.Dial(port, """
            transaction,time,product,quantity,order_total
            1,2025-03-01 10:00,Tea,1,100
            2,2025-03-01 10:00,Tea,1,80
            1,2025-03-01 10:00,Jam,1,100
            2,2025-03-01 10:00,Jam,1,80

            """)).Finish();
        Assert.Equal(180, await server.Revenue());
    }
}
