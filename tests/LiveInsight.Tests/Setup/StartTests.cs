using System.Collections.Concurrent;
using System.Text;

namespace LiveInsight.Tests.Setup;

public sealed class StartTests
{
    [Fact]
    public async Task With_no_command_a_person_gets_the_browser_and_a_script_gets_help()
    {
        using var sandbox = new Sandbox();
        using var neighbour = new Sandbox();
        sandbox.Variables["LIVEINSIGHT_PORT"] = "0";
        using var stop = new CancellationTokenSource();
        var opened = new ConcurrentQueue<string>();
        Task<int> Launch(Sandbox place) => place.Launch(opened.Enqueue, stop.Token);

        Assert.Contains("Usage:", (await sandbox.Run()).Out, StringComparison.Ordinal);
        Assert.False(Directory.Exists(sandbox.DataFolder));

        var serving = Launch(sandbox);
        await Eventually.True(() => !opened.IsEmpty);
        var address = new Uri(opened.Single());

        // Launched again on the same folder, and on another whose port that one holds.
        neighbour.Variables["LIVEINSIGHT_PORT"] = $"{address.Port}";
        Assert.Equal((0, 0), (await Launch(sandbox), await Launch(neighbour)));
        Assert.Equal([address, address, address], opened.Select(each => new Uri(each)));
        Assert.False(Directory.Exists(neighbour.DataFolder));

        await stop.CancelAsync();
        Assert.Equal(0, await serving);
    }

    [Fact]
    public async Task A_settings_file_in_a_legacy_code_page_is_refused_and_one_in_utf16_is_read()
    {
        using var sandbox = new Sandbox();
        const string Settings = "views:\n  cafe:\n    dataset: sales\n    where: { store: Café Müller }\n";
        await sandbox.Json(
            "ingest", sandbox.Write("sales.csv", "time,store,product,amount\n2025-03-03 09:00,Café Müller,Tea,3\n"));

        sandbox.Write("liveinsight.yaml", Encoding.Latin1.GetBytes(Settings));
        var legacy = await sandbox.Run("query", "cafe");
        sandbox.Write("liveinsight.yaml", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Settings)]);

        Assert.Equal(2, legacy.Exit);
        Assert.Contains("line 4 is not UTF-8", legacy.Error, StringComparison.Ordinal);
        Assert.Equal(3, (await sandbox.Rows("query", "cafe"))[0].Number("revenue"));
    }

    [Theory]
    [InlineData("EUR.", 2)]
    [InlineData("Euros", 2)]
    [InlineData("978", 2)]
    [InlineData("eur", 0)]
    [InlineData("R$", 0)]
    public async Task A_currency_is_a_code_or_a_sign(string currency, int exit)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"currency: {currency}\n");

        Assert.Equal(exit, (await sandbox.Run("schema")).Exit);
    }

    [Fact]
    public async Task The_schema_follows_the_declarations()
    {
        using var sandbox = new Sandbox();

        var sections = (await sandbox.Json("schema")).GetProperty("properties");
        var mail = sections.GetProperty("alerts").GetProperty("properties").GetProperty("smtp");
        var port = mail.GetProperty("properties").GetProperty("port");

        Assert.True(sections.TryGetProperty("timezone", out _) && sections.TryGetProperty("allowed_folders", out _));
        Assert.Equal(["host", "from"], mail.GetProperty("required").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal((587, 65_535), (port.Number("default"), port.GetProperty("anyOf")[0].Number("maximum")));
        Assert.False(mail.GetProperty("additionalProperties").GetBoolean());
    }
}
