using LiveInsight.Tests.Sources;

namespace LiveInsight.Tests.Changes;

public sealed class SqlChangeTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData(SqlKind.Postgres)]
    [InlineData(SqlKind.MariaDb)]
    public async Task Edits_and_deletes_are_followed_and_an_emptied_table_deletes_nothing(SqlKind kind)
    {
        var till = new TillDatabase(kind);
        till.Run(
            "CREATE TABLE sales (id INT PRIMARY KEY, sold_at DATE, status VARCHAR(9), amount DECIMAL(9, 2), "
            + "updated_at TIMESTAMP);"
            + string.Concat(Enumerable.Range(1, 12).Select(id =>
                $"INSERT INTO sales VALUES ({id}, '2025-03-03', '{(id == 1 ? "draft" : "paid")}', 1, '2025-03-03 10:00');")));
        sandbox.Configure($$"""
            sources: { sql: { till: { url: "{{till.Url}}", table: sales, cursor: updated_at, interval: 50ms, check_deletes: 50ms } } }
            """);
        await using var server = await sandbox.Serve();
        await server.Reaches(11);

        // The last three edits fall within one tick of the cursor.
        foreach (var (edit, revenue) in new[]
        {
            ("status = 'paid'", 12),
            ("amount = 100", 111),
            ("amount = 200", 211),
            ("amount = 100", 111),
        })
        {
            till.Run($"UPDATE sales SET {edit}, sold_at = '2025-03-04', updated_at = '2025-03-04 10:00' WHERE id = 1");
            await server.Reaches(revenue);
        }

        till.Run("DELETE FROM sales WHERE id = 2");
        await server.Reaches(110);
        till.Run("TRUNCATE sales; INSERT INTO sales VALUES (99, '2025-03-05', 'paid', 1000, '2025-03-05 10:00')");
        await Eventually.True(() =>
            server.Get<IStore>().Read(store => store.Whole("SELECT count(*) FROM source_rows WHERE state = 0")) == 1);
        Assert.Equal("03-03 10.00, 03-04 100.00, 03-05 1000.00", await server.Sales("day"));
    }

    [Fact]
    public async Task Two_tables_are_joined_so_that_a_draft_counts_once_it_is_paid()
    {
        var till = new TillDatabase(SqlKind.Postgres);
        till.Run("""
            CREATE TABLE receipts (shop INT, receipt_no INT, opened DATE, state TEXT, modified INT, PRIMARY KEY (shop, receipt_no));
            CREATE TABLE receipt_lines (id SERIAL PRIMARY KEY, shop INT, receipt_no INT, what TEXT, qty INT, price NUMERIC);
            INSERT INTO receipts VALUES (1, 7, '2025-03-03', 'paid', 1), (2, 7, '2025-03-03', 'draft', 2);
            INSERT INTO receipt_lines (shop, receipt_no, what, qty, price) VALUES (1, 7, 'Tea', 2, 1.5), (2, 7, 'Jam', 1, 4)
            """);
        sandbox.Configure($$"""
            sources:
              sql:
                orders: { url: "{{till.Url}}", table: receipts, cursor: modified, interval: 50ms, map: { time: opened, status: state } }
                lines: { url: "{{till.Url}}", table: receipt_lines, cursor: id, interval: 50ms, map: { product: what } }
                keyless: { url: "{{till.Url}}", query: "SELECT * FROM receipts", cursor: modified }
            """);
        await using var server = await sandbox.Serve();
        await Eventually.Equal("Tea 3.00", () => server.Sales("product"));

        till.Run("UPDATE receipts SET state = 'paid', modified = 3 WHERE shop = 2");
        await Eventually.Equal("1 3.00, 2 4.00", () => server.Sales("store"));
        Assert.Contains("Set 'key'", await server.Complaint("sql keyless"));
    }

    [Fact]
    public async Task A_zone_that_one_table_of_a_join_is_given_later_moves_its_orders_and_their_edits_still_replace_them()
    {
        var till = NightTill();
        Task<TestServer> Serve(string zone)
        {
            sandbox.Configure($"sources:\n  sql:\n{Tables("a", till, zone)}");
            return sandbox.Serve();
        }

        await using (var first = await Serve(""))
        {
            await Eventually.Equal("03-04 7.00", () => first.Sales("day"));
        }

        await using var server = await Serve(", timezone: America/Los_Angeles");
        await Eventually.Equal("03-03 7.00", () => server.Sales("day"));
        till.Run("UPDATE orders SET status = 'cancelled', updated_at = '2025-03-05' WHERE id = 1");
        await Eventually.Equal("03-03 4.00", () => server.Sales("day"));
        till.Run("UPDATE order_lines SET quantity = 2, updated_at = '2025-03-05' WHERE id = 2");
        await Eventually.Equal("03-03 8.00", () => server.Sales("day"));
    }

    [Fact]
    public async Task Two_databases_that_name_no_store_or_till_are_reported()
    {
        sandbox.Configure($"sources:\n  sql:\n{Tables("a", NightTill(), "")}{Tables("b", NightTill(), "")}");
        await using var server = await sandbox.Serve();

        Assert.Contains("replace each other", await server.Complaint("changes sql a_orders"));
    }

    private static string Tables(string name, TillDatabase till, string ofOrders) => $$"""
            {{name}}_orders: { url: "{{till.Url}}", table: orders, cursor: updated_at, interval: 50ms{{ofOrders}} }
            {{name}}_lines: { url: "{{till.Url}}", table: order_lines, cursor: updated_at, interval: 50ms }

        """;

    private static TillDatabase NightTill()
    {
        var till = new TillDatabase(SqlKind.Postgres);
        till.Run("""
            CREATE TABLE orders (id INT PRIMARY KEY, created_at TIMESTAMPTZ, status TEXT, updated_at TIMESTAMP);
            CREATE TABLE order_lines (
                id INT PRIMARY KEY, order_id INT, product TEXT, quantity INT, unit_price NUMERIC, updated_at TIMESTAMP);
            INSERT INTO orders VALUES (1, '2025-03-04 02:00Z', 'paid', '2025-03-04'), (2, '2025-03-04 02:10Z', 'paid', '2025-03-04');
            INSERT INTO order_lines VALUES (1, 1, 'Tea', 2, 1.5, '2025-03-04'), (2, 2, 'Jam', 1, 4, '2025-03-04')
            """);
        return till;
    }

    public void Dispose() => sandbox.Dispose();
}
