using System.Text.Json;
using LiveInsight.Kafka;

namespace LiveInsight.Tests.Engine;

public sealed class SaleModelTests
{
    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_field_that_is_declared_once_is_read_stored_queried_and_published(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Configure("""
            fields: { dimensions: [room], sums: [covers, points] }
            views: { rooms: { by: [room], window: day, measures: [covers, revenue] } }
            """);
        sandbox.Write("till.csv", """
            transaction,time,product,amount,Dining Area,Covers,points
            1,2025-03-01 12:00,Soup,6,Terrace,2,1
            2,2025-03-01 13:00,Stew,9,terrace,3,
            3,2025-03-01 13:30,Stew,9,Cellar,1,4
            """);
        await sandbox.Json("ingest", "till.csv", "--map", "room=Dining Area");

        const string Rooms = "window_start,room,covers,revenue\n"
            + "2025-03-01T00:00:00+00:00,Terrace,5,15\n2025-03-01T00:00:00+00:00,Cellar,1,9\n";
        Assert.Equal(Rooms, (await sandbox.Run("query", "rooms", "--format", "csv")).Out);

        // The store remembers which column is which, whatever the settings say later.
        sandbox.Configure("fields: { sums: [points, covers] }");
        var fromHistory =
            await sandbox.Rows("query", "sales", "--by", "room,sku", "--where", "room=cellar", "--measures", "points");
        Assert.Equal(4, Assert.Single(fromHistory).Number("points"));

        await sandbox.Json("backup", "copy");
        sandbox.Variables.Remove("LIVEINSIGHT_DATABASE");
        await sandbox.Json("export", "out", "--as", "jsonl", "--data", "copy");
        var exported = Directory.GetFiles(sandbox.PathOf("out/sales"), "*", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(["Terrace", "Terrace", "Cellar"], exported.Select(line => line.Text("room")));
        Assert.Equal(6, exported.Sum(line => line.Number("covers")));
    }

    [Fact]
    public async Task Staff_names_can_be_stored_as_codes()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("hash_sellers: true");
        await using var server = await sandbox.Serve();
        await server.Post(
            "/api/v1/sales", """[{"seller": "Ana Ruiz", "amount": 1}, {"seller": "ana ruiz", "amount": 2}]""");

        var row = Assert.Single(await server.Rows("/api/v1/query/sales?by=seller"));
        Assert.Matches("^Seller [0-9A-F]{8}$", row.Text("seller"));
        Assert.Equal(0, server.Get<IStore>()
            .Read(store => store.Whole("SELECT count(*) FROM names WHERE lower(name) = 'ana ruiz'")));
    }

    [Fact]
    public void The_Avro_schema_has_every_declared_field_and_keeps_those_of_the_earlier_one()
    {
        static string[] Names(JsonElement record) =>
            [.. record.GetProperty("fields").EnumerateArray().Select(field => field.Text("name")!)];
        static JsonElement Line(JsonElement sale) => sale.GetProperty("fields").EnumerateArray()
            .Single(field => field.Text("name") == "lines").GetProperty("type").GetProperty("items");

        var (sale, earlier) = (OwnSchemas.Sale, OwnSchemas.Earlier[0]);
        var schema = JsonElement.Parse(sale.Text);
        Assert.All(
            SaleLine.Fields.Where(field => field.Column.IsField),
            field => Assert.Contains(field.Name, Names(field.IsOfTransaction ? schema : Line(schema))));
        Assert.True(sale.Root.CanRead(earlier.Root));
        Assert.True(earlier.Root.CanRead(sale.Root));
    }

    [Theory]
    [InlineData("revenue")]
    [InlineData("store")]
    [InlineData("dining area")]
    public async Task A_field_needs_a_plain_name_of_its_own(string name)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($"fields: {{ dimensions: [{name}] }}");
        sandbox.Write("till.csv", "time,amount\n2025-03-01,1\n");
        var outcome = await sandbox.Run("ingest", "till.csv");
        Assert.Equal(2, outcome.Exit);
        Assert.Contains($"fields: '{name}'", outcome.Error);
    }

    [Theory]
    [InlineData("product")]
    [InlineData("sku")]
    public async Task Margin_counts_only_lines_whose_cost_is_known_in_views_and_in_history(string by)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("till.csv", """
            transaction,time,product,sku,quantity,amount,tax,cost,unit_cost
            1,2025-03-01 12:00,Tea,T,2,12,2,4,
            1,2025-03-01 12:00,Tea,T,1,30,0,,
            2,2025-03-01 13:00,Tea,T,-1,-6,-1,,2
            3,2025-03-01 14:00,Tea,T,1,0,0,0,
            """);
        await sandbox.Json("ingest", "till.csv");
        const string Measures =
            "cost,gross_profit,margin,cost_coverage,orders,avg_order,returned_value,return_value_rate";
        Assert.EndsWith(
            ",2,3,0.6,0.142857,1,42,6,0.142857\n",
            (await sandbox.Run("query", "sales", "--by", by, "--measures", Measures, "--format", "csv")).Out);
    }
}
