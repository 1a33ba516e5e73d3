using LiveInsight.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace LiveInsight.Tests.Engine;

/// <summary>An operator's slips with the data folder. None may pass for an empty or a whole store.</summary>
public sealed class DamagedFolderTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public async Task An_empty_or_unmounted_folder_is_neither_backed_up_nor_queried()
    {
        Directory.CreateDirectory(sandbox.DataFolder);

        Assert.Contains("holds no LiveInsight data", await Refusal("backup", "copy"));
        Assert.Contains("check that its disk is mounted", await Refusal("query", "sales"));
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.DataFolder));

        // Another command has made an empty store there meanwhile.
        await sandbox.Json("views");
        Assert.Contains("Nothing has ever been loaded", await Refusal("backup", "copy"));
        Assert.False(Directory.Exists(sandbox.PathOf("copy")));
    }

    [Fact]
    public async Task A_missing_empty_or_damaged_database_is_named_and_not_blamed_on_disk_space()
    {
        await Load();
        var database = Path.Combine(sandbox.DataFolder, DataFiles.Database);
        var whole = await File.ReadAllBytesAsync(database);
        (byte[] Bytes, string Cause)[] cases =
        [
            ([], "is empty"), (whole[..(whole.Length / 4)], "is damaged"), (new byte[whole.Length], "is damaged"),
            (Inverted(whole, from: 13_000), "is damaged"),
        ];

        foreach (var (bytes, cause) in cases)
        {
            await File.WriteAllBytesAsync(database, bytes);
            var refusal = await Refusal("query", "sales");
            Assert.Contains($"{cause}. Restore a backup", refusal);
            Assert.DoesNotContain("room", refusal);
        }

        File.Delete(database);
        Assert.Contains("liveinsight.duckdb, which held all the data, is missing", await Refusal("query", "sales"));
        Assert.Contains("is missing", await Refusal("serve", "--port", "0"));
        Assert.False(File.Exists(database));
    }

    [Fact]
    public async Task A_cut_log_is_an_error_until_it_is_put_back_or_the_loss_is_accepted()
    {
        await Load();
        using (var server = await ServerProcess.Serve(sandbox))
        {
            foreach (var receipt in Enumerable.Range(2, 6))
            {
                var sale = $$"""{"transaction":"{{receipt}}","time":"2025-03-01 13:00","product":"Tea","amount":1}""";
                (await server.Http.PostAsync("/api/v1/sales", new StringContent(sale))).EnsureSuccessStatusCode();
            }
        }

        var log = Path.Combine(sandbox.DataFolder, DataFiles.WriteAheadLog);
        var whole = await File.ReadAllBytesAsync(log);
        await File.WriteAllBytesAsync(log, whole[..(whole.Length / 2)]);
        Assert.Matches(
            @"lacks its last \d+ commits, up to .*, which were acknowledged", await Refusal("query", "sales"));
        CopyStore("accepted");
        File.Delete(log);
        Assert.Contains("wal is missing or was cut short", await Refusal("serve", "--port", "0"));

        await File.WriteAllBytesAsync(log, whole);
        Assert.Equal(11, await Revenue());
        File.Delete(sandbox.PathOf($"accepted/{DataFiles.LastCommit}"));
        Assert.InRange(await Revenue("--data", "accepted"), 5, 10);
    }

    [Fact]
    public async Task A_backup_that_does_not_read_back_whole_is_refused()
    {
        await Load();
        await sandbox.Json("backup", "copy");
        void Check(long lines)
        {
            var status = new StatusBoard(TimeProvider.System, NullLogger<StatusBoard>.Instance);
            var place = new GeneralSettings(sandbox.PathOf("copy"), sandbox.Folder);
            using var backup = new DuckDbStore(place, new StoreSettings(), new ChangeFeed(), status);
            BackupCheck.Run(backup, new Dictionary<string, long> { ["sale_lines"] = lines, ["names"] = 1 }, default);
        }

        Assert.Contains("1 of its 2 rows", Assert.Throws<RefusalException>(() => Check(lines: 2)).Message);

        // A changed letter of a name, which counting the rows would not notice.
        var database = sandbox.PathOf($"copy/{DataFiles.Database}");
        var bytes = await File.ReadAllBytesAsync(database);
        bytes[bytes.AsSpan().LastIndexOf("Darjeeling"u8)]++;
        await File.WriteAllBytesAsync(database, bytes);
        Assert.Contains("is damaged", Assert.ThrowsAny<RefusalException>(() => Check(lines: 1)).Message);
    }

    [Fact]
    public async Task A_read_only_folder_is_queried_and_migrated_and_refuses_changes()
    {
        // Root may write anywhere, so the program is started without that privilege.
        string[] launcher = Environment.IsPrivilegedProcess
            ? [Machine.Require("setpriv", "util-linux"), "--bounding-set=-dac_override", Machine.Program]
            : [Machine.Program];
        var database = PostgresServer.Shared.NewDatabase();
        await Load();
        await sandbox.Json("backup", "copy");
        var folder = sandbox.PathOf("copy");
        string Run(params string[] args) =>
            Machine.Run("sh", ["-c", "\"$@\" 2>&1; echo exit $?", "sh", .. launcher, .. args, "--data", folder]);

        Machine.Run("chmod", ["-R", "a-w", folder]);
        try
        {
            Assert.Contains("revenue\n5\nexit 0", Run("query", "sales", "--measures", "revenue", "--format", "csv")
                .ReplaceLineEndings("\n"));
            Assert.EndsWith("exit 0\n", Run("migrate", "--to", database));
            Assert.Matches("is read-only, and 'undo' has to write.*\nexit 1", Run("undo", "1"));
        }
        finally
        {
            Machine.Run("chmod", ["-R", "u+w", folder]);
        }

        Assert.Equal(5, await Revenue("--database", database));
    }

    [Fact]
    public async Task A_restored_backup_says_once_which_keys_it_has_brought_back()
    {
        await Load();
        await sandbox.Json("keys", "add", "left-in-march", "--role", "read");
        await sandbox.Json("backup", "copy");

        await using var restored = await sandbox.Serve("--data", "copy");

        await Eventually.True(() => restored.Get<IStore>().Read(read => read.Counter(IStoreCopier.BackupTime)) == 0);
        Assert.Matches("keys that were revoked since then work again.*: left-in-march", restored.Log);
        Assert.Equal("degraded", (await restored.Json("/readyz")).Text("status"));
        Assert.StartsWith("restored from a", (await restored.Rows("/api/v1/settings/changes"))[0].Text("detail"));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_file_whose_load_was_interrupted_is_listed_as_unfinished(StoreKind store)
    {
        using var place = Sandbox.On(store);
        await using var server = await place.Serve();
        var (delivery, load) = (new Delivery("file", "march.csv"), new FileLoad());
        async Task<string?> State() => Assert.Single(await server.Rows("/api/v1/deliveries")).Text("state");

        await server.Submit(Line.Submission(delivery, [new Line(Noon, 5)]) with { IsStreamed = false, File = load });
        Assert.Equal("unfinished", await State());

        await server.Submit(new Submission(delivery, new Parcel()) { File = load, EndsFile = true });
        Assert.Equal("loaded", await State());
    }

    private static byte[] Inverted(byte[] bytes, int from) =>
        [.. bytes.Select((value, index) => index < from ? value : (byte)~value)];

    private async Task Load() => await sandbox.Json(
        "ingest", sandbox.Write("sales.csv", "transaction,time,product,amount\n1,2025-03-01 12:00,Darjeeling,5\n"));

    private void CopyStore(string folder) => DataFiles.In(sandbox.DataFolder)
        .ForEach(file => sandbox.Write($"{folder}/{Path.GetFileName(file)}", File.ReadAllBytes(file)));

    private async Task<decimal> Revenue(params string[] place) =>
        (await sandbox.Rows(["query", "sales", .. place]))[0].Number("revenue");

    private async Task<string> Refusal(params string[] args)
    {
        var outcome = await sandbox.Run(args);
        Assert.True(outcome.Exit == 1, $"exit {outcome.Exit}: {outcome.Out}{outcome.Error}");
        return outcome.Error;
    }
}
