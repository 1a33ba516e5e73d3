using LiveInsight.Sources;
using LiveInsight.Tests.Sources;
using Microsoft.Data.Sqlite;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace LiveInsight.Tests.Databases;

public sealed class SqlSourceTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    [Fact]
    public async Task Tills_go_on_writing_through_the_pooled_connection_that_is_polled()
    {
        var till = new TillDatabase(SqlKind.Postgres);
        till.CreateSales();
        till.Run("CREATE SEQUENCE tickets; INSERT INTO sales (time, amount) VALUES ('2025-03-01', 1)");
        using var pooler = new PgBouncer("transaction", poolSize: 1);
        sandbox.Configure($$"""
            sources:
              sql:
                till: { url: "{{pooler.Before(till.Url)}}", table: sales, cursor: id, interval: 100ms }
                writer: { url: "{{till.Url}}", query: "SELECT nextval('tickets') AS id, amount FROM sales", cursor: id }
            """);
        await using var server = await sandbox.Serve();
        await server.Reaches(1);

        using var pooled = pooler.Connect(till.Url);
        pooled.Run("INSERT INTO sales (time, amount) VALUES ('2025-03-01', 10)");
        await server.Reaches(11);
        Assert.Contains("read-only transaction", await server.Complaint("sql writer"));
    }

    [Fact]
    public async Task Binary_keys_tell_rows_apart_and_computed_times_keep_their_instant()
    {
        var till = new TillDatabase(SqlKind.MariaDb);
        static string Insert(string id, int amount) => $"""
            SET time_zone = '+00:00';
            INSERT INTO sales VALUES (UNHEX(REPEAT('{id}', 16)), '2025-07-01 22:30', '2025-07-01 22:30', {amount});
            """;
        till.Run("CREATE TABLE sales (id BINARY(16) PRIMARY KEY, paid TIMESTAMP, clock DATETIME, amount INT);" + Insert(
            "b0", 1));
        string Source(string name, string time) => $$"""
                {{name}}:
                  url: {{till.Url}}?sslmode=prefer&connect_timeout=30&charset=utf8mb4
                  query: SELECT id, paid, {{time}} AS time, '{{name}}' AS store, amount FROM sales
                  cursor: paid
                  key: id
                  interval: 100ms

            """;
        sandbox.Configure("timezone: Europe/Madrid\nsources:\n  sql:\n"
            + Source("cast", "CAST(paid AS DATETIME)") + Source("clock", "clock + INTERVAL 1 MINUTE")
            + Source("day", "DATE(paid)") + Source("text", "DATE_FORMAT(paid, '%Y-%m-%d %H:%i')"));
        await using var server = await sandbox.Serve();
        await server.Reaches(4);

        // It has the same cursor, and sorts before the row that was taken.
        till.Run(Insert("a0", 10));
        await server.Reaches(44);
        Assert.Equal(
            ["cast 2025-07-02T00:00", "clock 2025-07-01T22:00", "day 2025-07-01T00:00", "text 2025-07-02T00:00"],
            (await server.Rows("/api/v1/query/sales?by=store&window=1h"))
                .Select(row => $"{row.Text("store")} {row.Text("window_start")![..16]}").Order());
        Assert.Contains("'time' is computed from a TIMESTAMP in UTC", server.Part("sql day")!.Detail);
    }

    [Fact]
    public async Task A_sqlite_file_is_read_by_any_cursor_and_is_never_made_or_kept_locked()
    {
        using var till = new SqliteConnection($"Data Source={sandbox.PathOf("till.db")};Pooling=False");
        till.Open();
        void Sell(int minute, string amount) => till.Run($"""
            INSERT INTO sales VALUES ('2025-03-01 10:0{minute}:00', julianday('2025-03-01 10:0{minute}:00'), 'Tea', {amount})
            """);
        till.Run("CREATE TABLE sales (time DATETIME, julian REAL, product TEXT, amount NUMERIC)");
        Sell(1, "0.1 + 0.2");
        sandbox.Configure($$"""
            sources:
              sql:
                rows: { url: "sqlite:till.db", table: sales, cursor: rowid, interval: 100ms }
                text: { url: "sqlite://{{sandbox.PathOf("till.db")}}", table: sales, cursor: time, interval: 100ms }
                real: { url: "sqlite:till.db", query: "SELECT * FROM sales", cursor: julian, interval: 100ms }
                words: { url: "sqlite:till.db", table: sales, cursor: product }
                absent: { url: "sqlite:typo.db", table: sales, cursor: rowid }
            """);
        await using var server = await sandbox.Serve();
        await server.Reaches(0.9m);

        Sell(2, "10");
        await server.Reaches(30.9m);
        Assert.Contains("Choose a whole number", await server.Complaint("sql words"));
        Assert.Contains("typo.db", await server.Complaint("sql absent"));
        Assert.False(File.Exists(sandbox.PathOf("typo.db")));
        Assert.Equal(new Ledger(6, 6, 0, 0), await server.Ledger());
    }

    [Theory]
    [InlineData("postgresql://u:p@db.example/shop?sslmode=require&channel_binding=require",
        "SSL Mode=Require;Channel Binding=Require")]
    [InlineData(
        "postgres://u:p@db.example:6543/shop?pgbouncer=true&connect_timeout=15&supa=base-pooler.x", "Timeout=15")]
    [InlineData("postgres://u:p@db.example/shop?sslmode=verify-full&sslrootcert=system", "SSL Mode=VerifyFull")]
    [InlineData("mysql://u:p@db.example/shop?sslmode=require", "SSL Mode=Required")]
    [InlineData("mysql://u:p@db.example:25060/shop?ssl-mode=REQUIRED", "SSL Mode=Required")]
    [InlineData("mysql://u:p@db.example/shop?sslaccept=strict", "SSL Mode=VerifyFull")]
    [InlineData("mysql://u:p@db.example/shop?ssl={\"rejectUnauthorized\":true}&reconnect=true", "SSL Mode=VerifyFull")]
    [InlineData(
        "sqlserver://u:p@db.example/shop?instance=SQLEXPRESS&trustServerCertificate=true", @"db.example\SQLEXPRESS")]
    public void The_addresses_that_hosts_hand_out_are_understood(string url, string option)
    {
        using var connection = Dialect(url).NewConnection();

        Assert.Contains(option, connection.ConnectionString);
    }

    [Theory]
    [InlineData("postgres://u:s3cret@db.example/shop?sslmod=require", "Did you mean 'sslmode'?")]
    [InlineData("postgres://u:s3cret@db.example/shop?connect_timeout=soon", "connect_timeout cannot be 'soon'")]
    [InlineData("mysql://u:s3cret@db.example/shop?sslmode=yes", "write sslmode=verify-full")]
    public void A_wrong_parameter_is_named(string url, string complaint)
    {
        var refusal = Assert.Throws<UsageException>(() => Dialect(url).NewConnection());

        Assert.Contains(complaint, refusal.Message);
        Assert.DoesNotContain("s3cret", refusal.Message);
    }

    [Theory]
    [InlineData("dbo.Sale Lines", null)]
    [InlineData(null, "SELECT * FROM Sales WHERE Paid = 1 -- real ones")]
    public void Microsofts_parser_accepts_every_statement_for_sql_server(string? table, string? query)
    {
        var dialect = Dialect("sqlserver://u:p@db.example/shop");
        var queries =
            new SqlQueries(dialect, new SqlSourceSettings { Table = table, Query = query }) { Cursor = "Last [edit]" };
        var range = new CursorRange(new("2025-03-01T10:00:00.0030000"), new("2025-03-01T10:00:01.0000000"));
        SqlText[] statements =
        [
            new(dialect.PrimaryKeySql), new(dialect.OpenTransactionsSql!), queries.Describe(), queries.Highest(),
            queries.CountWithoutCursor(), queries.PageEnd(range.Above, 100), queries.Rows(["Id", "Order"], range),
        ];

        Assert.All(statements, statement =>
        {
            new TSql130Parser(initialQuotedIdentifiers: true).Parse(new StringReader(statement.Text), out var errors);
            Assert.Empty(errors.Select(error => error.Message));
        });
        Assert.Equal(
            ["2025-03-01T10:00:00.003", "2025-03-01T10:00:01"], statements[^1].Parameters.Select(bound => bound.Value));
    }

    public void Dispose() => sandbox.Dispose();

    private SqlDialect Dialect(string url) =>
        SqlDialect.For("till", url, new GeneralSettings(sandbox.DataFolder, sandbox.Folder));
}
