using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using LiveInsight.Alerts;

namespace LiveInsight.Tests.Setup;

public sealed class StoredSettingsTests
{
    private const string Sale = "transaction,time,product,amount\n1,2025-03-03 09:00,Tea,3.20\n";

    [Fact]
    public async Task A_change_applies_at_once_is_listed_and_outlasts_a_restart()
    {
        using var sandbox = new Sandbox();
        var inbox = Path.Combine(sandbox.DataFolder, "inbox");
        await using (var server = await sandbox.Serve())
        {
            await server.Save("currency", "eur");
            await server.Save("alerts/rules/disk", new { warning = 70 });
            await server.Save("alerts/rules/disk", new { warning = 75 });
            await server.Save("sources/files", new[] { new { path = inbox } });
            await File.WriteAllTextAsync(Path.Combine(inbox, "monday.csv"), Sale);

            await Eventually.Equal(3.20m, () => server.Revenue("where=currency=EUR"));
            Assert.True((await server.Test("sources/files/0")).GetProperty("worked").GetBoolean());
            Assert.StartsWith(
                inbox, (await server.Rows($"{Admin.Settings}/arrivals"))[0].Text("source"), StringComparison.Ordinal);
            Assert.Equal(
                ["local: Alert disk: warning: 70 → 75", "local: Alert disk: warning: 70", "local: Currency: eur"],
                (await server.Rows($"{Admin.Settings}/changes")).Skip(1)
                    .Select(row => $"{row.Text("changed_by")}: {row.Text("subject")}: {row.Text("detail")}"));
            Assert.Single(server.Log.Split('\n'), line => line.Contains(" is at ", StringComparison.Ordinal));
        }

        // A command with no server uses them too.
        await sandbox.Json(
            "ingest", sandbox.Write("tuesday.csv", Sale.Replace("-03 ", "-04 ", StringComparison.Ordinal)));
        await using var restarted = await sandbox.Serve();
        Assert.Equal(6.40m, await restarted.Revenue("where=currency=EUR"));
        Assert.Equal(75, restarted.Get<AlertSettings>().Rules["disk"].Warning);
    }

    [Fact]
    public async Task What_the_file_or_the_environment_sets_wins_and_is_locked()
    {
        using var sandbox = new Sandbox();
        await using (var first = await sandbox.Serve())
        {
            await first.Post(Admin.Settings,
                """{"currency":"GBP","alerts/rules/disk":{"warning":70},"alerts/rules/memory":{"warning":60}}""");
        }

        sandbox.Configure("alerts:\n  rules:\n    disk: { warning: 80 }\n");
        sandbox.Variables["LIVEINSIGHT_CURRENCY"] = "USD";
        await using var server = await sandbox.Serve();

        Assert.Equal("USD", server.Get<GeneralSettings>().Currency);
        Assert.Equal(
            [80, 60], new[] { "disk", "memory" }.Select(rule => server.Get<AlertSettings>().Rules[rule].Warning));
        Assert.Equal("the variable LIVEINSIGHT_CURRENCY", await server.Shown("currency", "locked"));
        Assert.Null(await server.Shown("alerts/rules/memory", "locked"));
        Assert.Contains("liveinsight.yaml line 3", await server.Refusal("alerts/rules/DISK", new { warning = 1 }),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_or_forbidden_change_is_refused_and_changes_nothing()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        (string Name, object Value, string Reason)[] wrong =
        [
            ("timezone", "Europe/Madird", "Europe/Madrid"),
            ("currency", "EUR.", "three letters"),
            ("backups", new { keep = 0 }, "from 1 to 1000"),

            // Only starting the modules finds this one.
            ("alerts/rules/dsik", new { warning = 1 }, "disk"),
            ("allowed_folders", new[] { "/" }, "cannot be changed in the browser"),
            ("access/admin_key", "a-key-that-is-long-enough", "cannot be changed in the browser"),
            ("access/require_key", true, "Add a sign-in with the role admin first"),
            ("kafka", new { properties = new { plugin_library_paths = "x.so" } }, "cannot be changed in the browser"),
            ("kafka", new { schemas = new[] { "x.avsc" } }, "cannot be changed in the browser"),
            ("sources/sql/till", new { url = "sqlite:till.db", table = "t", cursor = "id" },
                "not the address of a database server"),
            ("sources/sql/till", new { url = "postgres://u:p@127.0.0.1/x?sslkey=x.key", table = "t", cursor = "id" },
                "only sslmode"),
            ("sources/sql/till", new { url = "postgres://u@127.0.0.1/x", table = "t", cursor = "id" },
                "needs a user name and a password"),
            ("sources/sql/till", new { query = "SELECT 1" }, "cannot be changed in the browser"),
            ("sources/files", new[] { new { path = sandbox.Write("liveinsight-data/backups/old.duckdb", "") } },
                "no file"),
            ("mall/venues/centre", new { floor_plan = "plan.geojson" }, "not its name"),
        ];

        foreach (var (name, value, reason) in wrong)
        {
            Assert.Contains(reason, await server.Refusal(name, value), StringComparison.Ordinal);
        }

        Assert.Contains(
            "each name once", await server.RefusalOf(Admin.Settings, """{"currency":"EUR","currency":"USD"}"""),
            StringComparison.Ordinal);
        Assert.Equal("{}", (await server.Json(Admin.Settings)).GetProperty("values").ToString());
        Assert.Empty(await server.Rows($"{Admin.Settings}/changes"));
        Assert.Equal(1, (await server.Post("/api/v1/sales", Sale, "text/csv")).AsLedger().Accepted);
    }

    [Fact]
    public async Task No_request_is_lost_or_refused_while_the_settings_change()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        using var stream = await server.Http.GetAsync("/api/v1/stream", HttpCompletionOption.ResponseHeadersRead);
        var changing = Task.WhenAll(
            Enumerable.Range(70, 4).Select(limit => server.Save("alerts/rules/disk", new { warning = limit })));

        async Task<int> Till(int till)
        {
            var posted = 0;
            for (; !changing.IsCompleted || posted == 0; posted++)
            {
                await server.Post("/api/v1/sales",
                    JsonSerializer.Serialize(new { transaction = $"{till}-{posted}", product = "Tea", amount = 1 }));
            }

            return posted;
        }

        var sent = await Task.WhenAll(Enumerable.Range(0, 3).Select(Till));
        await changing;

        Assert.Equal(sent.Sum(), await server.Revenue());
        Assert.Equal(sent.Sum(), (await sandbox.Rows("query", "sales"))[0].Number("revenue"));
    }

    [Fact]
    public async Task A_stored_setting_that_has_gone_bad_is_left_out_and_the_rest_are_used()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("""
            allowed_folders: [exports]
            alerts:
              thresholds:
                busy: { view: sales, measure: revenue, above: 5 }
            """);
        await using (var first = await sandbox.Serve())
        {
            await first.Post(Admin.Settings, """{"currency":"GBP","alerts/rules/busy":{"warning":9}}""");
            await first.Save("sources/files", new[] { new { path = sandbox.PathOf("exports") } });
        }

        sandbox.Configure("allowed_folders: [exports]\n");
        Directory.Delete(sandbox.PathOf("exports"));
        await using var server = await sandbox.Serve();

        Assert.Equal("GBP", server.Get<GeneralSettings>().Currency);
        Assert.Contains("does not exist", await server.Shown("sources/files", "problems"), StringComparison.Ordinal);
        Assert.Contains("busy", await server.Shown("alerts/rules/busy", "problems"), StringComparison.Ordinal);
        await server.Save("sources/files", new[] { new { path = sandbox.PathOf("exports") } });
        Assert.Null(await server.Shown("sources/files", "problems"));
    }

    [Fact]
    public async Task Changes_on_one_worker_take_effect_on_the_other()
    {
        using var sandbox = Sandbox.On(StoreKind.Postgres);
        await using var one = await sandbox.Serve();
        await using var other = await sandbox.Serve();
        static string Export(string day, string line) => $"Date,Store,Item,Zq\n2025-03-{day} 09:00,{line}\n";
        const string Upload = "/api/v1/uploads?name=till.csv";
        await one.Post(
            $"{Upload}&map=amount%3DZq", Export("17", "Harbour,Tea,3\n2025-03-17 09:05,Hill,Express postage,4"));

        using var target = await one.Http.PutAsJsonAsync(
            "/api/v1/targets",
            new { period = "month", date = "2025-03-01", targets = new Dictionary<string, int> { ["Harbour"] = 900 } });
        await one.Post(
            Admin.Settings, """{"timezone":"Europe/Madrid","currency":"EUR","alerts/rules/disk":{"warning":70}}""");
        await one.Post(
            $"{Admin.Settings}/references/products", """[{"product":"Express postage","kind":"shipping"}]""");
        await one.Save("reports/monday", new { every = "week" });
        var owner = (await one.Post("/api/v1/keys", """{"name":"owner","role":"admin"}""")).Text("key");
        var manager =
            (await one.Post("/api/v1/keys", """{"name":"ana","role":"read","stores":["Harbour"]}""")).Text("key");
        await one.Save("access/require_key", true);

        await Eventually.Equal(HttpStatusCode.Unauthorized, async () =>
            (await other.Http.GetAsync(Admin.Settings)).StatusCode);
        Assert.Equal(70, other.Get<AlertSettings>().Rules["disk"].Warning);
        Assert.Equal("EUR", other.Get<GeneralSettings>().Currency);
        Assert.Equal("Europe/Madrid", other.Get<IReferenceData>().Current.DefaultZone.Id);
        other.Http.DefaultRequestHeaders.Authorization = new("Bearer", manager);
        Assert.Equal(3, await other.Revenue());

        other.Http.DefaultRequestHeaders.Authorization = new("Bearer", owner);
        Assert.Equal(900, Assert.Single(await other.Rows("/api/v1/targets")).Number("target"));

        // Only the reading that the first worker remembered makes Zq the amount.
        await other.Post(Upload, Export("18", "Hill,Express postage,5"));
        Assert.Equal(9, await other.Revenue("where=kind=shipping&where=currency=EUR"));
        Assert.Contains(
            "Monday", await other.Http.GetStringAsync("/api/v1/reports/monday/preview"), StringComparison.Ordinal);
        using var lockOut = await other.Http.DeleteAsync("/api/v1/keys/owner");
        Assert.Equal(HttpStatusCode.UnprocessableEntity, lockOut.StatusCode);
    }
}
