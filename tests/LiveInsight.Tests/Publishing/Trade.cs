using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Tests.Publishing;

/// <summary>Sales to publish, and what should then be out there.</summary>
internal static class Trade
{
    /// <summary>The eve of a month's end, and of the night when London's clocks go back.</summary>
    public static readonly DateTimeOffset Start = new(2022, 10, 29, 0, 0, 0, TimeSpan.Zero);

    private static readonly string[] Stores = ["Auckland", "Kolkata", "London", "Honolulu"];

    /// <summary>Stores from 13 hours ahead of UTC to 10 behind.</summary>
    public static void SpreadOverZones(TestServer server) => server.Get<IReferenceData>().Replace(new ReferenceTable(
        ReferenceKind.Stores,
        "stores",
        ["store", "time_zone"],
        [["Auckland", "Pacific/Auckland"], ["Kolkata", "Asia/Kolkata"], ["London", "Europe/London"],
            ["Honolulu", "Pacific/Honolulu"]]));

    /// <summary>On the half hour over a few days, so that stores in different zones often share a minute.</summary>
    public static List<Line> Lines(int seed, int count, int days = 4)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable.Range(0, count)
                .Select(
                    number => new Line(Start.AddMinutes(30 * random.Next(days * 48)), random.Next(-300, 9000) / 100m)
                {
                    Transaction = $"{seed}-{number / 2}",
                    Store = Stores[random.Next(Stores.Length)],
                    Product = random.GetItems<string?>(["Tea", "Café \"crème\"\nlarge", "茶", null], 1)[0],
                    Category = random.GetItems(["Drinks", "Food"], 1)[0],
                    Payment = random.GetItems(["Card", "Cash"], 1)[0],
                    Country = random.GetItems(["UK", "India"], 1)[0],
                }),
        ];
    }

    /// <summary>Loads the lines as one delivery, and gives its id.</summary>
    public static async Task<long> Sell(this TestServer server, IEnumerable<Line> lines, string? customer = null)
    {
        var submission = Line.Submission(lines);
        var batch = submission.Parcel.For(SaleLine.Schema);
        for (var row = 0; row < batch.Count; row++)
        {
            batch.SetName(SaleLine.Customer, row, customer);
        }

        Assert.Equal(0, (await server.Submit(submission)).Ledger.Rejected);
        return submission.Delivery.Id;
    }

    /// <summary>Waits until the published rows of a view are those that a query gives.</summary>
    public static async Task Mirrors(this TestServer server, string view, Func<Task<List<JsonElement>>> published) =>
        await Eventually.Equal(
            "",
            async () =>
            {
                var (wanted, actual) =
                    (Spelled(await server.Rows($"/api/v1/query/{view}")), Spelled(await published()));
                return wanted.SequenceEqual(actual) ? ""
                    : $"{actual.Count} rows for {wanted.Count}; lacks {wanted.Except(actual).FirstOrDefault()}; "
                        + $"has {actual.Except(wanted).FirstOrDefault()}";
            },
            $"the difference in {view}");

    public static ComponentStatus? StatusOf(this TestServer server, string component) =>
        server.Get<StatusBoard>().All.FirstOrDefault(status => status.Component == component);

    /// <summary>Waits until a part of the server says that something is wrong.</summary>
    public static Task Complains(this TestServer server, string component, string complaint) => Eventually.Equal(
        complaint,
        () => Task.FromResult(server.StatusOf(component) is { Condition: Condition.Degraded, Detail: var detail }
            ? detail.Contains(complaint, StringComparison.Ordinal) ? complaint : detail
            : "no complaint"));

    public static Task Works(this TestServer server, string component) =>
        Eventually.Equal((Condition.Working, ""), () =>
            Task.FromResult(
                server.StatusOf(component) is { } status ? (status.Condition, status.Detail) : (Condition.Down, "")));

    private static string Spelled(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number
            ? value.GetDecimal().ToString("F6", CultureInfo.InvariantCulture)
            : value.ToString();

    private static List<string> Spelled(IEnumerable<JsonElement> rows) =>
    [
        .. rows
            .Select(row => string.Join(' ', row.EnumerateObject()
                .Where(
                    cell => cell.Value.ValueKind != JsonValueKind.Null && cell.Name is not ("revision" or "location"))
                .OrderBy(cell => cell.Name, StringComparer.Ordinal)
                .Select(cell => $"{cell.Name}={Spelled(cell.Value)}")))
            .Order(StringComparer.Ordinal),
    ];
}
