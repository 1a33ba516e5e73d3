using LiveInsight.Tests.Sources;
using Npgsql;
using static LiveInsight.Tests.Sources.SourceChecks;

namespace LiveInsight.Tests.Databases;

public sealed class SharedStoreTests : IDisposable
{
    private readonly Sandbox sandbox = Sandbox.On(StoreKind.Postgres);

    private string Url
    {
        get => sandbox.Variables["LIVEINSIGHT_DATABASE"];
        set => sandbox.Variables["LIVEINSIGHT_DATABASE"] = value;
    }

    [Fact]
    public async Task A_worker_that_stops_inside_a_copy_loses_the_write_lock()
    {
        sandbox.Configure("store: { takeover: 2s }");
        await using var server = await sandbox.Serve();
        foreach (var copy in new[]
        {
            "COPY names FROM STDIN",
            "COPY (SELECT repeat('x', 999) FROM generate_series(1, 99999)) TO STDOUT",
        })
        {
            // What the server sees of a frozen worker: the lock is held, and a COPY has begun that nobody feeds or
            // reads.
            var frozen = PostgresServer.Shared.Connect(Url);
            frozen.Run($"BEGIN; SELECT pg_advisory_xact_lock({KeyHash.Of("liveinsight writer")})");
            IDisposable stalled = copy.Contains("STDIN") ? frozen.BeginTextImport(copy) : frozen.BeginTextExport(copy);

            Assert.Equal(1, (await server.Post("/api/v1/sales", Json(copy.Length))).AsLedger().Accepted);
            Record.Exception(stalled.Dispose);
            Assert.NotNull(Record.Exception(() => frozen.Run("COMMIT")));
            frozen.Dispose();
        }

        Assert.Contains("stopped in mid-commit", server.Log);
    }

    [Fact]
    public async Task Workers_share_a_store_behind_a_pooler_in_transaction_mode_and_leave_nothing_set()
    {
        using var pooler = new PgBouncer("transaction", poolSize: 60);
        var direct = Url;
        Url = pooler.Before(direct) + "?pgbouncer=true&connect_timeout=30&channel_binding=prefer&sslmode=prefer";
        await using var server = await sandbox.Serve();
        sandbox.Write("sales.csv", Header + Csv(1) + Csv(2));

        await Task.WhenAll(server.Post("/api/v1/sales", Json(2)), server.Post("/api/v1/sales", Json(4)), sandbox.Json(
            "ingest", "sales.csv"));
        Assert.Equal(3, (await server.Rows("/api/v1/query/sales"))[0].Number("transactions"));
        using var other = pooler.Connect(direct);
        using var settings = new NpgsqlCommand(
            "SELECT count(*) FROM pg_settings WHERE source = 'session' AND name ~ 'timeout|jit'", other);
        Assert.Equal(0L, await settings.ExecuteScalarAsync());
    }

    [Fact]
    public async Task A_pooler_in_statement_mode_is_refused_at_the_start()
    {
        using var pooler = new PgBouncer("statement", poolSize: 5);
        Url = pooler.Before(Url);

        var outcome = await sandbox.Run("query", "sales");
        Assert.Equal(1, outcome.Exit);
        Assert.Contains("Set its pool_mode to transaction", outcome.Error);
    }

    [Fact]
    public async Task A_missing_privilege_is_named_with_its_mend()
    {
        var user = $"guest_{Url.Split('/')[^1]}";
        using (var admin = PostgresServer.Shared.Connect(Url))
        {
            admin.Run($"CREATE ROLE {user} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC");
        }

        Url = Url.Replace("//test@", $"//{user}@");
        var outcome = await sandbox.Run("query", "sales");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains($"GRANT USAGE, CREATE ON SCHEMA public TO {user}", outcome.Error);
        Assert.DoesNotContain("fault of its own", outcome.Error);
    }

    public void Dispose() => sandbox.Dispose();
}
