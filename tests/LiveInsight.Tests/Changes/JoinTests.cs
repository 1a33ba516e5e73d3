using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Changes;

/// <summary>Orders and their lines on two topics.</summary>
public sealed class JoinTests
{
    private const string March3 = "2025-03-03T10:00:00Z";

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Whatever_the_order_of_the_topics_and_whatever_is_sent_again_the_totals_are_the_tills(
        StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        await using var one = await sandbox.Serve();
        await using var other = store == StoreKind.Postgres ? await sandbox.Serve() : null;
        var shops = Enumerable.Range(1, 4).Select(seed => new ChangingShop(seed)).ToList();
        shops.ForEach(shop => Enumerable.Range(0, 120).ToList().ForEach(_ => shop.Step()));

        // Each topic has a reader of its own, and the two of a shop are on different workers.
        var topics = shops.SelectMany(shop => shop.Messages).GroupBy(message => message.Topic).ToList();
        await Task.WhenAll(topics.Select((topic, index) => Task.Run(async () =>
        {
            var (random, messages) = (new Random(index), topic.ToList());
            for (var next = 0; next < messages.Count;)
            {
                var (from, to) = (Math.Max(0, next - (random.Next(3) == 0 ? 15 : 0)), Math.Min(
                    messages.Count, next + random.Next(1, 20)));
                from += messages[from].Value is null ? 1 : 0;
                await Feed.SendAsync(topic.Key.Contains("orders") ? one : other ?? one, messages[from..to]);
                next = to;
            }
        })));

        var sales = shops.SelectMany(shop => shop.Sales).ToList();
        static string Listed(IEnumerable<(string Key, decimal Sum)> rows) =>
            string.Join(", ", rows.Select(row => FormattableString.Invariant($"{row.Key} {row.Sum:0.00}")).Order(
                StringComparer.Ordinal));
        Assert.Equal("", await one.Reasons());
        Assert.Equal(
            Listed(sales.GroupBy(sale => sale.Store, (key, its) => (key, its.Sum(sale => sale.Amount)))),
            await one.Sales("store"));
        Assert.Equal(
            Listed(sales.GroupBy(sale => sale.Day, (key, its) => (key, its.Sum(sale => sale.Amount)))),
            await one.Sales("day"));
        Assert.Equal(
            Listed(sales.DistinctBy(sale => (sale.Store, sale.Order, sale.Product))
                .GroupBy(sale => sale.Product, (key, its) => (key, (decimal)its.Count()))),
            await one.Sales("product", "transactions"));
    }

    [Fact]
    public async Task Lines_wait_for_their_order_across_a_restart_and_nothing_of_a_person_is_kept()
    {
        using var sandbox = new Sandbox();
        var feed = new Feed();
        await using (var first = await sandbox.Serve())
        {
            await Feed.SendAsync(
                first,
                feed.Insert("pos_order_line",
                    new { id = 1, order_id = 7, name = "Tea", qty = 3, price_unit = "2.00", subtotal = "6.00" }),
                feed.Insert(
                    "pos_order_line",
                    new { id = 2, order_id = 7, name = "Jam", qty = 1, price_unit = "4.00", subtotal = "4.00" }));
            await Eventually.True(
                () => first.Part("changes shop.public.pos_order_line")?.Detail.Contains("for their order: 2.") == true);
            Assert.Equal("", await first.Sales("product"));
        }

        await using var server = await sandbox.Serve();
        await Feed.SendAsync(
            server,
            feed.Insert("pos_payment", new { id = 1, order_id = 7, amount = "9.00", created_at = March3 }),
            feed.Insert("pos_order", new
            {
                id = 7,
                store = "Quay",
                created_at = March3,
                discount = "1.00",
                total = "9.00",
                customer_id = "K-17",
                customer_name = "Ada Byron",
                email = "ada@example.com",
                payment_method = "Visa ****4242",
            }));

        Assert.Equal("Jam 3.60, Tea 5.40", await server.Sales("product"));
        Assert.Equal("K-17 9.00", await server.Sales("customer"));
        Assert.DoesNotMatch("Ada|example|4242", server.Remembered());

        await sandbox.Json("erase", "--customer", "k-17");
        Assert.DoesNotContain("K-17", server.Remembered());
    }

    [Fact]
    public async Task Ids_that_start_again_after_a_truncate_leave_the_old_orders_as_they_were()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var feed = new Feed();
        Sent Line(int id, string product) =>
            feed.Insert("order_items", new { id, order_id = 1, product, quantity = 1, total = "5.00" });
        await Feed.SendAsync(
            server, feed.Insert("orders", new { id = 1, created_at = March3 }), Line(1, "Tea"), Line(2, "Jam"));

        Sent[] later = [feed.Truncate("orders"),
            feed.Insert("orders", new { id = 1, created_at = "2025-03-04T10:00:00Z" }), Line(1, "Mug")];
        await Feed.SendAsync(server, later[^1]);
        await Feed.SendAsync(server, later[..^1]);

        Assert.Equal("03-03 10.00, 03-04 5.00", await server.Sales("day"));
        Assert.Equal("Jam 5.00, Mug 5.00, Tea 5.00", await server.Sales("product"));
    }
}
