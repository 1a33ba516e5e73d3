using static LiveInsight.Tests.Sources.SourceChecks;

namespace LiveInsight.Tests.Sources;

public sealed class SqlTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData(SqlKind.Postgres, "id")]
    [InlineData(SqlKind.MariaDb, "id")]
    [InlineData(SqlKind.Postgres, "time")]
    [InlineData(SqlKind.MariaDb, "time")]
    public async Task A_row_that_commits_out_of_order_is_taken_once_however_late_and_across_a_restart(
        SqlKind kind, string cursor)
    {
        var till = new TillDatabase(kind);
        till.CreateSales();
        sandbox.Configure(
            $"sources: {{ sql: {{ till: {{ url: '{till.Url}', table: sales, cursor: {cursor}, interval: 250ms, "
            + $"overlap: 500ms }} }} }}");
        till.Run(Insert(1, minute: 1) + Insert(1, minute: 1));
        using var slow = till.Connect();
        slow.Run("BEGIN;" + Insert(1000, minute: 2));
        await using (var server = await sandbox.Serve())
        {
            // Each row is seen by a later poll, so the slow one's stretch is long past the overlap by the end.
            for (var step = 1; step <= 5; step++)
            {
                till.Run(Insert(10, minute: 2 + step));
                await server.Reaches(2 + (10 * step));
            }
        }

        await using var again = await sandbox.Serve();
        till.Run(Insert(100, minute: 7));
        await again.Reaches(152);
        slow.Run("COMMIT");
        await again.Reaches(1152);

        // Stretches close once nothing is open, and only the last one's keys are kept.
        await Eventually.True(() =>
            again.Get<IStore>().Read(store => store.Whole("SELECT count(DISTINCT stretch) FROM polled_rows")) == 1);
        Assert.Equal(new Ledger(9, 9, 0, 0), await again.Ledger());
    }

    [Theory]
    [InlineData(SqlKind.Postgres, "TIMESTAMPTZ", "SET TIME ZONE '-03'")]
    [InlineData(SqlKind.MariaDb, "TIMESTAMP", "SET time_zone = '-03:00'")]
    public async Task Queries_reference_tables_and_an_inventory_are_mapped_like_files(
        SqlKind kind, string instant, string setZone)
    {
        var till = new TillDatabase(kind);
        till.Run($"""
            {setZone};
            CREATE TABLE orders (
                n INT, sold_at {instant}, item VARCHAR(9), qty INT, price DECIMAL(8, 3),
                photo {(kind == SqlKind.Postgres ? "BYTEA" : "BLOB")});
            INSERT INTO orders VALUES (1, '2025-03-01 10:00', 'Tea', 3, 0.333, 'x'), (2, '2025-03-01 10:05', 'Tea', 1, NULL, NULL);
            CREATE TABLE products (product VARCHAR(9), category VARCHAR(9));
            INSERT INTO products VALUES ('Tea', 'Drinks');
            CREATE TABLE inventory (product_name VARCHAR(9), brand VARCHAR(9), stock_level INT);
            INSERT INTO inventory VALUES ('Jam', 'Acme', 12), ('Oil', 'Acme', 30)
            """);
        sandbox.Configure($$"""
            timezone: Europe/Madrid
            sources:
              sql:
                orders:
                  url: {{till.Url}}
                  query: SELECT n, sold_at, item, qty, price, photo FROM orders WHERE item <> 'test' -- real ones
                  cursor: N
                  map: { time: sold_at, product: item, quantity: qty, unit_price: price }
                products: { url: "{{till.Url}}", table: products, kind: reference }
                inventory: { url: "{{till.Url}}", table: inventory, kind: reference, interval: 100ms }
            """);
        async Task<string> Stock(TestServer server) =>
            string.Join(' ', (await server.Rows("/api/v1/query/stock?by=product"))
                .Select(row => $"{row.Text("product")}={row.GetProperty("on_hand")}").Order());

        await using (var server = await sandbox.Serve())
        {
            await Eventually.Equal("2025-03-01T14:00:00+01:00 Drinks 0.999", async () => string.Concat(
                (await server.Rows("/api/v1/query/sales?by=category&window=1h"))
                    .Select(row => $"{row.Text("window_start")} {row.Text("category")} {row.GetProperty("revenue")}")));
            Assert.Equal("row 2", Assert.Single(await server.Rows("/api/v1/rejects")).Text("position"));
            await Eventually.Equal("Jam=12 Oil=30", () => Stock(server));
            await server.Post("/api/v1/sales", """{"product":"Oil","quantity":2,"amount":8}""");
        }

        await using var again = await sandbox.Serve();
        foreach (var jam in new[] { 11, 12 })
        {
            till.Run($"UPDATE inventory SET stock_level = {jam} WHERE product_name = 'Jam'");
            await Eventually.Equal($"Jam={jam} Oil=28", () => Stock(again));
        }
    }

    [Theory]
    [InlineData(SqlKind.Postgres)]
    [InlineData(SqlKind.MariaDb)]
    public async Task Faults_name_their_mend_and_never_the_password(SqlKind kind)
    {
        var till = new TillDatabase(kind);
        till.CreateSales();
        till.Run(Insert(1, minute: 1) + Insert(2, minute: 1));
        sandbox.Configure($$"""
            sources:
              sql:
                stranger: { url: "{{till.Url.Replace("@", "x:s3cret@")}}", table: sales, cursor: id }
                typo: { url: "{{till.Url}}", table: sales, cursor: idd }
                text: { url: "{{till.Url}}", table: sales, cursor: store }
                ties: { url: "{{till.Url}}", query: "SELECT * FROM sales", cursor: time }
                large: { url: "{{till.Url}}", table: sales, kind: reference, max_rows: 1 }
                unmapped: { url: "{{till.Url}}", query: "SELECT id, store FROM sales", cursor: id }
                later: { url: "{{till.Url}}", table: not_yet, cursor: id }
            """);
        await using var server = await sandbox.Serve();

        Assert.Contains("sources.sql.stranger", await server.Complaint("sql stranger"));
        Assert.Contains("Did you mean 'id'?", await server.Complaint("sql typo"));
        Assert.Contains("Choose a whole number", await server.Complaint("sql text"));
        Assert.Contains("Set 'key'", await server.Complaint("sql ties"));
        Assert.Contains("max_rows", await server.Complaint("sql large"));
        Assert.Contains("not_yet", await server.Complaint("sql later"));
        Assert.Contains("None of its first rows", await server.Complaint("sql unmapped"));
        Assert.Equal(0, (await server.Ledger()).Received);

        till.Run("CREATE TABLE not_yet AS SELECT * FROM sales");
        await server.Reaches(3);
        var services = server
            .Get<IEnumerable<IOutsideService>>()
            .Where(service => service.Name.StartsWith("sql ", StringComparison.Ordinal))
            .ToDictionary(service => service.Name);
        Assert.EndsWith("6 columns can be read.", await services["sql later"].CheckAsync(default));
        var failure = await Assert.ThrowsAsync<RefusalException>(() => services["sql stranger"].CheckAsync(default));
        Assert.DoesNotContain("s3cret", failure + server.Log + await server.Json("/api/v1/status"));
    }

    [Fact]
    public async Task A_table_of_many_pages_with_tied_cursors_is_read_by_one_of_two_servers()
    {
        var till = new TillDatabase(SqlKind.Postgres);
        till.CreateSales();
        till.Run(
            "INSERT INTO sales (time, store, "
            + "amount) SELECT timestamp '2025-03-01' + n / 11000 * interval '1 day', 'Harbour', "
            + "1 FROM generate_series(1, 23000) n");
        using var shared = Sandbox.On(StoreKind.Postgres);
        shared.Configure(
            $"sources: {{ sql: {{ till: {{ url: '{till.Url}', table: public.sales, cursor: time, "
            + $"interval: 100ms }} }} }}");
        await using var one = await shared.Serve();
        await one.Reaches(23_000);
        await using var other = await shared.Serve();

        await one.StopAsync();
        till.Run("INSERT INTO sales (time, store, amount) VALUES ('2025-03-03', 'Harbour', 1)");
        await other.Reaches(23_001);
        Assert.Equal(new Ledger(23_001, 23_001, 0, 0), await other.Ledger());
    }

    [Theory]
    [InlineData("url: 'mysql://h/d', cursor: id", "needs either 'table' or 'query'")]
    [InlineData("url: 'mysql://h/d', table: t", "needs 'cursor'")]
    [InlineData("url: 'Server=h;Password=s3cret', table: t, cursor: id", "url is not a database address")]
    public async Task A_source_that_cannot_work_is_refused_at_the_start(string settings, string complaint)
    {
        sandbox.Configure($"sources: {{ sql: {{ till: {{ {settings} }} }} }}");
        var outcome = await sandbox.Run("serve", "--port", "0");

        Assert.Contains(complaint, outcome.Error);
        Assert.Equal((2, false), (outcome.Exit, outcome.Error.Contains("s3cret")));
    }

    public void Dispose() => sandbox.Dispose();

    private static string Insert(int amount, int minute) =>
        $"INSERT INTO sales (transaction, time, store, product, amount) VALUES ('T{amount}', "
        + $"'2025-03-01 10:0{minute}:00', 'Harbour', "
        + $"'Tea', {amount});";
}
