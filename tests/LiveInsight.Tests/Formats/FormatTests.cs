using System.IO.Compression;
using LiveInsight.Storage;

namespace LiveInsight.Tests.Formats;

/// <summary>
/// Each <c>format-N.zip</c> is a data folder as that format wrote it, and is never made again. It came from
/// <c>ingest sales.csv stock.csv sightings.csv --reference products.csv --timezone Europe/Madrid</c> on the files
/// beside it. <see cref="UpgradeTests"/> has the last form of format 1.
/// </summary>
public sealed class FormatTests
{
    private static readonly string Folder = Path.Combine(Machine.Repository, "tests", "LiveInsight.Tests", "Formats");

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, DataFolder.Format)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_folder_of_each_format_opens_whole_and_knows_its_records_again(int format)
    {
        using var sandbox = new Sandbox();
        await ZipFile.ExtractToDirectoryAsync(Path.Combine(Folder, $"format-{format}.zip"), sandbox.DataFolder);
        await using var server = await sandbox.Serve();

        string[] files = ["sales.csv", "stock.csv", "sightings.csv"];
        Assert.Equal(Ledger.Of(9, 0, 1), (await server.Json("/api/v1/ledger")).AsLedger());
        Assert.Equal(Ledger.Of(0, 9, 1),
            (await sandbox.Json(["ingest", .. files.Select(file => Path.Combine(Folder, file))])).AsLedger());
        Assert.Equal(
            """
            window_start,store,category,currency,revenue,transactions
            2025-03-01T00:00:00+01:00,Café Süd,Drinks,EUR,5.5,1
            2025-03-01T00:00:00+01:00,Café Süd,Pantry,EUR,4.95,1
            2025-04-02T00:00:00+02:00,Harbour,Pantry,EUR,9.9,1
            2025-04-02T00:00:00+02:00,Harbour,Drinks,EUR,-1.375,1

            """,
            (await sandbox.Run(
                "query", "store-categories-daily", "--measures", "revenue,transactions", "--format", "csv")).Out);
        Assert.Equal(36,
            (await server.Rows("/api/v1/query/stock?by=sku&where=store=Café Süd&where=sku=007"))[0].Number("on_hand"));
        Assert.Equal(2, Assert.Single(await server.Rows("/api/v1/query/traffic")).Number("devices"));
    }
}
