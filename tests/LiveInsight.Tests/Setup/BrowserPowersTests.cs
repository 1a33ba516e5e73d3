using System.IO.Compression;
using System.Text;
using LiveInsight.Access;
using LiveInsight.Alerts;
using LiveInsight.Setup;
using LiveInsight.Tests.Alerts;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace LiveInsight.Tests.Setup;

public sealed class BrowserPowersTests
{
    private const string Password = "correct-horse-7731";

    [Fact]
    public void A_path_outside_the_allowed_folders_is_refused_also_through_a_link()
    {
        using var sandbox = new Sandbox();
        var (allowed, outside) = (sandbox.PathOf("exports"), sandbox.PathOf("private"));
        Directory.CreateDirectory(Path.Combine(allowed, "2025"));
        Directory.CreateDirectory(Path.Combine(outside, "deep"));
        Directory.CreateSymbolicLink(Path.Combine(allowed, "out"), outside);
        Directory.CreateSymbolicLink(Path.Combine(allowed, "up"), "..");
        Directory.CreateSymbolicLink(Path.Combine(allowed, "nowhere"), Path.Combine(outside, "not-yet"));
        Directory.CreateSymbolicLink(Path.Combine(allowed, "loop"), "loop");
        Directory.CreateSymbolicLink(Path.Combine(allowed, "deep"), Path.Combine(outside, "deep"));
        Directory.CreateSymbolicLink(Path.Combine(allowed, "back"), "deep/..");
        Directory.CreateSymbolicLink(Path.Combine(allowed, "latest"), "2025");
        var folders = new AllowedFolders(["exports"], new GeneralSettings(sandbox.DataFolder, sandbox.Folder));
        string[] inside = ["", "/", "/2025", "/new/deeper", "/latest/march"];
        string[] beyond = ["-old", "/../private", "/2025/../../private", "/out", "/out/new", "/up/private", "/nowhere",
            "/loop", "/back", "/a\0b"];

        Array.ForEach(inside, path => folders.Check(allowed + path));
        Assert.All(
            [.. beyond.Select(path => allowed + path), "exports", "", outside, sandbox.DataFolder],
            path => Assert.Throws<UsageException>(() => folders.Check(path)));
    }

    [Fact]
    public async Task A_link_in_a_watched_folder_does_not_lead_out_of_the_allowed_ones()
    {
        using var sandbox = new Sandbox();
        static string Sale(int amount) => $"time,product,amount\n2025-03-03 09:00,Tea,{amount}\n";
        sandbox.Configure("allowed_folders: [exports]\nsources: {settle: 0}");
        var inbox = Path.GetDirectoryName(sandbox.Write("exports/in/own.csv", Sale(1)))!;
        File.CreateSymbolicLink(Path.Combine(inbox, "near.csv"), sandbox.Write("exports/near.csv", Sale(20)));
        File.CreateSymbolicLink(Path.Combine(inbox, "far.csv"), sandbox.Write("private/far.csv", Sale(300)));
        Directory.CreateSymbolicLink(Path.Combine(inbox, "out"), sandbox.PathOf("private"));
        await using var server = await sandbox.Serve();

        await server.Save("sources/files", new[] { new { path = inbox } });

        await Eventually.Equal(2, async () => (await server.Rows("/api/v1/status"))
            .Count(part => part.Text("detail")!.Contains("outside the folders", StringComparison.Ordinal)));
        await Eventually.Equal(21, () => server.Revenue());
    }

    [Fact]
    public async Task No_secret_of_any_kind_shows_in_a_reply_a_log_an_export_or_a_download()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();

        // Every connection fails, since errors are where an address is most likely to be repeated.
        var port = Machine.FreePort();
        var (place, hook) = ($"127.0.0.1:{port}", $"http://127.0.0.1:{port}/{Password}?key={Password}");
        await server.Post(Admin.Settings, $$$$"""
            {
              "sources/sql/till": {
                "url": "postgres://u:{{{{Password}}}}@{{{{place}}}}/x", "table": "t", "cursor": "id"
              },
              "sources/sql/shop": {"url": "mysql://u:{{{{Password}}}}@{{{{place}}}}/x", "table": "t", "cursor": "id"},
              "sources/webhooks/shopify": {"secret": "{{{{Password}}}}"},
              "kafka": {
                "brokers": ["{{{{place}}}}"], "topics": {"sales": {}},
                "schema_registry": "http://u:{{{{Password}}}}@{{{{place}}}}",
                "properties": {
                  "security_protocol": "sasl_plaintext", "sasl_mechanism": "PLAIN", "sasl_username": "u",
                  "sasl_password": "{{{{Password}}}}"
                }
              },
              "alerts/smtp": {
                "host": "127.0.0.1", "port": {{{{port}}}}, "user": "u", "password": "{{{{Password}}}}",
                "from": "a@b.test"
              },
              "alerts/subscribers/mail": {"email": ["owner@b.test"]},
              "alerts/subscribers/chat": {"webhook": "{{{{hook}}}}", "secret": "{{{{Password}}}}"},
              "reports/monday": {"to": {"chat": {"webhook": "{{{{hook}}}}", "secret": "{{{{Password}}}}"}}}
            }
            """);
        string[] tested =
            ["sources/sql/till", "sources/sql/shop", "alerts/subscribers/mail", "alerts/subscribers/chat"];
        var tests = (await Task.WhenAll(tested.Select(server.Test)))
            .Append(await server.Post("/api/v1/reports/monday/test?to=chat", "")).ToList();
        await Eventually.True(async () => (await server.Rows("/api/v1/status"))
            .Count(part => part.Text("component")!.StartsWith("sql ", StringComparison.Ordinal)) == 2);

        var seen = tests.ConvertAll(test => test.ToString());
        var paths = server.Get<RouteCheck>().All.Select(route => route.RoutePattern)
            .Where(route => route.Parameters.Count == 0 && route.RawText != "/api/v1/stream");
        foreach (var path in paths.Select(route => route.RawText).Distinct())
        {
            using var reply = await server.Http.GetAsync(path);
            if (reply.Content.Headers.ContentType?.MediaType == "application/zip")
            {
                await ZipFile.ExtractToDirectoryAsync(await reply.Content.ReadAsStreamAsync(), sandbox.PathOf("out"));
            }

            seen.Add(await reply.Content.ReadAsStringAsync());
        }

        Assert.Equal(0, (await sandbox.Run("export", "out/export")).Exit);
        var files = Directory.GetFiles(sandbox.PathOf("out"), "*", SearchOption.AllDirectories);
        Assert.Contains(files, file => file.EndsWith(".duckdb", StringComparison.Ordinal));
        Assert.All(tests, test => Assert.False(test.GetProperty("worked").GetBoolean()));
        Assert.All(
            [.. seen, .. files.Select(File.ReadAllText), server.Log],
            text => Assert.DoesNotContain(Password, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Secrets_are_used_and_never_read_back()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        object Mail(object password, int port = 2525, string from = "shop@example.com") =>
            new { host = "127.0.0.1", port, user = "u", password, from };

        await server.Save("alerts/smtp", Mail(Password));
        await server.Save("alerts/smtp", Mail(true, from: "office@example.com"));
        var moved = await server.Refusal("alerts/smtp", Mail(true, port: 2526));
        var archive = await server.Http.GetByteArrayAsync($"{Admin.Settings}/backups/download");

        Assert.Equal(Password, server.Get<AlertSettings>().Smtp!.Password);
        Assert.Contains("enter the password again", moved, StringComparison.Ordinal);
        Assert.Contains("\"password\":true", await server.Shown("alerts/smtp"), StringComparison.Ordinal);
        Assert.Contains("outside the folders", await server.Refusal("backups", new { folder = sandbox.Folder }),
            StringComparison.Ordinal);
        Assert.Contains("outside the folders", await server.Refusal(
            "sources/files", new[] { new { path = sandbox.DataFolder } }), StringComparison.Ordinal);
        Assert.DoesNotContain(
            Password,
            $"{await server.Json(Admin.Settings)}{await server.Json($"{Admin.Settings}/changes")}{server.Log}",
            StringComparison.Ordinal);

        // The download opens as a data folder, and asks for what it left out.
        using var restored = new Sandbox();
        await ZipFile.ExtractToDirectoryAsync(new MemoryStream(archive), restored.Folder);
        Assert.All(Directory.GetFiles(restored.DataFolder), file =>
            Assert.Equal(-1, File.ReadAllBytes(file).AsSpan().IndexOf(Encoding.UTF8.GetBytes(Password))));
        await using var second = await restored.Serve();
        Assert.Null(second.Get<AlertSettings>().Smtp);
        Assert.Contains("Enter them again", await second.Shown("alerts/smtp", "problems"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_test_says_whether_it_worked_and_not_what_the_other_end_said()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var database = PostgresServer.Shared.NewDatabase();
        await using (var till = PostgresServer.Shared.Connect(database))
        {
            await using var create =
                new NpgsqlCommand("CREATE TABLE sold (id INT PRIMARY KEY, product TEXT, amount NUMERIC)", till);
            await create.ExecuteNonQueryAsync();
        }

        var url = database.Replace("@", $":{Password}@", StringComparison.Ordinal);
        await server.Save("sources/sql/till", new { url, table = "sold", cursor = "id" });
        var working = await server.Test("sources/sql/till");
        await server.Save("sources/sql/till", new { url = true, table = "missing_table", cursor = "id" });
        var failing = await server.Test("sources/sql/till");

        Assert.True(working.GetProperty("worked").GetBoolean(), server.Log);
        Assert.False(failing.GetProperty("worked").GetBoolean());
        Assert.Contains("does not exist", server.Log, StringComparison.Ordinal);
        Assert.DoesNotContain("does not exist", failing.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_destination_gets_its_test_message_and_its_address_stays_secret()
    {
        using var sandbox = new Sandbox();
        await using var receiver = await WebhookReceiver.StartAsync();
        await using var server = await sandbox.Serve();
        await server.Save("alerts/subscribers/office", new { webhook = $"{receiver.Url}/{Password}" });

        var working = await server.Test("alerts/subscribers/office");
        receiver.Answer = (_, _) => 418;
        var failing = await server.Test("alerts/subscribers/office");

        Assert.Single(receiver.Taken($"/{Password}"));
        Assert.Equal([true, false], new[] { working, failing }.Select(test => test.GetProperty("worked").GetBoolean()));
        Assert.DoesNotContain("418", failing.ToString(), StringComparison.Ordinal);
        var visible =
            $"{await server.Json(Admin.Settings)}{await server.Json($"{Admin.Settings}/changes")}{server.Log}";
        Assert.DoesNotContain(Password, visible, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_backup_is_written_each_day_and_the_last_few_are_kept()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2025, 3, 3, 12, 0, 0, TimeSpan.Zero));
        using var sandbox = new Sandbox { Clock = clock };
        var folder = Path.Combine(sandbox.DataFolder, "backups");
        await using var server = await sandbox.Serve();
        await server.Submit(Line.Submission(new Line(clock.GetUtcNow(), 5)));
        await server.Save("backups", new { folder, keep = 1, at = "12:30" });
        Directory.CreateDirectory(Path.Combine(folder, "my own"));
        await Eventually.True(() => DailyBackups.Last(server.Get<IStore>()) is not null);
        var first = DailyBackups.Last(server.Get<IStore>())!;

        clock.Advance(TimeSpan.FromMinutes(30));
        await Eventually.True(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(20));
            return !Directory.Exists(first.Path);
        });

        var last = (await server.Json($"{Admin.Settings}/backups/last")).GetProperty("last").Text("path")!;
        Assert.Equal(
            [last, Path.Combine(folder, "my own")], Directory.GetDirectories(folder).Order(StringComparer.Ordinal));
        Assert.Equal(5, (await sandbox.Rows("query", "sales", "--data", last))[0].Number("revenue"));
    }
}
