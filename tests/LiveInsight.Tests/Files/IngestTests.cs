using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Tests.Files;

public sealed class IngestTests
{
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public async Task Figures_and_codes_are_exact_under_any_locale(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using var sandbox = new Sandbox();
        sandbox.Write("in/point.csv", "TIME,SKU,UNIT PRICE,QUANTITY\n2025-03-01,007,18500.00,1\n");
        sandbox.Write("in/comma.csv", "Datum;Artikelnummer;Betrag\n01.03.2025;7;12,50\n");
        sandbox.Write("in/weighed.csv", "Date,Receipt,SKU,Qty,Price,Total\n"
            + string.Concat(Enumerable.Range(1, 3).Select(id => $"2025-03-01,{id},W,0.333,1.00,0.33\n")));

        await sandbox.Json("ingest", "in");

        var revenue = (await sandbox.Rows("query", "sales", "--by", "sku"))
            .ToDictionary(row => row.Text("sku")!, row => row.Number("revenue"));
        Assert.Equal(new Dictionary<string, decimal> { ["007"] = 18500m, ["7"] = 12.5m, ["W"] = 0.99m }, revenue);
    }

    [Fact]
    public async Task A_folder_loads_its_reference_data_first_and_goes_on_past_a_refused_file()
    {
        using var sandbox = new Sandbox();
        sandbox.Write(
            "in/a-sales.csv", "Date,Store ID,Product ID,Customer ID,Total\n2025-03-01 23:30,1,P1,17850.0,5\n");
        sandbox.Write("in/b-unclear.csv", "Date,Item,Total\n01/02/2025,A,100\n");
        sandbox.Write("in/customers.csv", "customer_id,name,email,customer_segment\n17850,A B,a@example.com,Gold\n");
        sandbox.Write("in/features.csv", "Store,Date,Temperature,MarkDown1,IsHoliday\n1,2025-02-28,4.5,NA,TRUE\n");
        sandbox.Write("in/inventory.csv", "product_name,brand,stock_level\nTea,Leafy,12\n");
        sandbox.Write("in/products.csv", "product_id,name,category,price\nP1,Mug,Kitchen,5\n");
        sandbox.Write("in/z/stores.csv", "Store ID,Store Name,Type,Time Zone\r1,Harbour,A,Eastern Time (US & Canada)");
        sandbox.Write("in/.hidden.csv", "nonsense");

        var outcome = await sandbox.Run("ingest", "in", "--map", "amount=Total", "--format", "json");

        Assert.Equal((1, Ledger.Of(2, 0, 0)), (outcome.Exit, JsonElement.Parse(outcome.Out).AsLedger()));
        Assert.Matches("(?s)b-unclear.csv.*--date-order", outcome.Error);
        var sale = Assert.Single(
            await sandbox.Rows("query", "sales", "--by", "store_type,product,category,segment,holiday",
            "--window", "1h"));
        Assert.Equal(
            ["A", "Mug", "Kitchen", "Gold", "true", "2025-03-01T23:00:00-05:00"],
            ((string[])["store_type", "product", "category", "segment", "holiday", "window_start"])
                .Select(name => sale.Text(name)));
        Assert.Contains(await sandbox.Rows("query", "stock", "--by", "product"),
            row => row.Text("product") == "Tea" && row.Number("on_hand") == 12);
    }

    [Fact]
    public async Task Rejects_are_warned_of_hold_nothing_personal_and_fail_a_strict_run()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("sales.csv", """
            Date,Customer ID,Customer Name,Item,Payment,Total
            2025-03-01,ann@example.com,Ann Example,Tea,Visa 4111111111111111,5
            2025-03-01,ann@example.com,Ann Example,Tea,Visa 4111111111111111,ann@example.com
            2025-03-01,Ann Example,Tea,10.1.2.3
            2025-03-01,Ann Example,Ann Example,Tea,Cash,6
            """);
        sandbox.Write("seen.jsonl",
            "{\"time\": \"2025-03-01\", \"device\": \"CE-F2-94-BD-00-B7\"}\n{\"time\": \"soon\", \"device\": "
                + "\"CE-F2-94-BD-00-B7\", \"ip\": \"10.1.2.3\"}\n{\"device\": \"CE-F2-94");

        var outcome = await sandbox.Run("ingest", "sales.csv", "seen.jsonl");

        Assert.Equal(0, outcome.Exit);
        Assert.Contains("4 of 7 records were rejected", outcome.Error);
        var kept = outcome.Error + await sandbox.Json("rejects")
            + await sandbox.Json("query", "sales", "--by", "customer,payment");
        Assert.Contains("line 3", kept);
        Assert.DoesNotMatch("(?i)example|4111|10\\.1\\.2|CE-F2", kept);
        Assert.Equal(1, (await sandbox.Run("ingest", "sales.csv", "--strict")).Exit);
    }

    [Fact]
    public async Task Standard_input_and_overlapping_exports_in_an_archive_count_each_line_once()
    {
        using var sandbox = new Sandbox();
        var twice = Samples.Csv + "2025-03-02 11:30,8,1,4.25\n";

        var outcome = await sandbox.Run(
            ["ingest", "-", "--format", "json"], Samples.Zip(("monday.csv", Samples.Csv), ("week.csv", twice)));

        Assert.Equal(Ledger.Of(3, 2, 0), JsonElement.Parse(outcome.Out).AsLedger());
        Assert.Equal(Ledger.Of(0, 3, 0), (await sandbox.Json("ingest", sandbox.Write("week.csv", twice))).AsLedger());
    }

    [Theory]
    [InlineData("--map", "amont=Total", "amount")]
    [InlineData("--layout", "shopify-order", "shopify-orders")]
    [InlineData("--set", "time=yesterday", "2025-03-01")]
    [InlineData("--set", "discount_is=percentage", "percent")]
    public async Task A_wrong_option_is_a_usage_error_that_names_the_right_one(string flag, string value, string hint)
    {
        using var sandbox = new Sandbox();

        var outcome = await sandbox.Run("inspect", sandbox.Write("sales.csv", Samples.Csv), flag, value);

        Assert.Equal(2, outcome.Exit);
        Assert.Contains(hint, outcome.Error);
    }

    [Fact]
    public async Task An_upload_is_previewed_corrected_and_loaded()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("limits:\n  upload_mb: 1\n");
        await using var server = await sandbox.Serve();
        const string File = "Date,Item,Zq out\n01/02/2025,Tea,5\n";
        const string Corrected = "?name=till.csv&map=amount%3DZq%20out&date_order=dmy&timezone=Europe/Madrid";

        var refused = new Inspected(await server.Post("/api/v1/uploads/preview?name=till.csv", File));
        Assert.Contains("--map amount=", refused.Refusal);
        Assert.Equal("Zq out", refused.Report.GetProperty("tables")[0].GetProperty("unused")[0].GetString());
        Assert.Equal(HttpStatusCode.UnprocessableEntity,
            (await server.Http.PostAsync("/api/v1/uploads", new StringContent(File))).StatusCode);
        new Inspected(await server.Post($"/api/v1/uploads/preview{Corrected}", File)).Has(1, 5);
        Assert.Equal(default, (await server.Json("/api/v1/ledger")).AsLedger());

        var loaded = await server.Post($"/api/v1/uploads{Corrected}", File);

        Assert.Equal((1, Ledger.Of(1, 0, 0)), (loaded.Number("delivery"), loaded.GetProperty("ledger").AsLedger()));
        Assert.Equal(
            "2025-02-01T00:00:00+01:00", (await server.Rows("/api/v1/query/sales?window=day"))[0].Text("window_start"));
        using var large = new HttpRequestMessage(HttpMethod.Post,
            "/api/v1/uploads")
        { Content = new StringContent(new string('x', 2 << 20), Encoding.UTF8) };
        large.Headers.ExpectContinue = true;
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await server.Http.SendAsync(large)).StatusCode);
    }
}
