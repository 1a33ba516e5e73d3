using System.Globalization;
using LiveInsight.Views;

namespace LiveInsight.Tests.Versions;

/// <summary>
/// A shop's orders change between exports that overlap, repeat, are cut in mid-receipt and are undone. All go through
/// <c>ingest</c>, and every view equals the shop's books. LIVEINSIGHT_TEST_SEEDS sets how many shops are tried.
/// </summary>
public sealed class ChangingOrdersTests
{
    private static readonly int Seeds =
        int.Parse(Environment.GetEnvironmentVariable("LIVEINSIGHT_TEST_SEEDS") ?? "2", CultureInfo.InvariantCulture);

    public static MatrixTheoryData<StoreKind, int> Cases =>
        new(Enum.GetValues<StoreKind>(), Enumerable.Range(1, Seeds));

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Every_view_equals_the_books(StoreKind store, int seed)
    {
        var random = new Random((2 * seed) + (int)store);
        var shop = new Shop(random);
        using var sandbox = Sandbox.On(store);
        await using var server = await sandbox.Serve();
        var loads = new List<Load>();
        for (var round = 0; round < 7; round++)
        {
            var known = shop.Orders.Count;
            shop.Trade(random.Next(8, 16));
            shop.Change(round == 0 ? 0 : random.Next(3, 9));
            var rows = shop.Export(random.Next(Math.Max(1, known - 8)));
            var cut = random.Next(2) == 0 ? random.Next(1, rows.Count) : rows.Count;
            var files = new[] { rows[..cut], rows[cut..] }.Where(part => part.Count > 0)
                .Select((part, number) =>
                    sandbox.Write($"{round}-{number}.csv", Shop.Header + string.Concat(part.Select(row => row.Csv))));
            loads.Add(await LoadAsync(sandbox, server, [.. files], rows, together: random.Next(2) == 0));
            if (random.Next(3) == 0)
            {
                var again = loads[random.Next(loads.Count)];
                loads.Add(await LoadAsync(sandbox, server, again.Files, again.Rows, together: true));
            }

            if (random.Next(4) == 0)
            {
                var wrong = loads[random.Next(loads.Count)];
                wrong.Deliveries.ForEach(delivery => server.Get<IDeliveries>().Undo(delivery));
                loads.Remove(wrong);
            }

            Assert.Equal(Books(loads).Sum(line => line.Amount),
                (await server.Rows("/api/v1/query/sales")).Sum(row => row.Number("revenue")));
        }

        Shop.Check(server, Books(loads));
        await server.Get<ViewUpkeep>().CompactAsync(fewestNewCells: 1, CancellationToken.None);
        Shop.Check(server, Books(loads));
        Assert.Equal(loads.Sum(load => load.Rows.Count), server.Get<IDeliveries>().Overall().Received);
    }

    /// <summary>Each order in the last version of it to arrive that had not been seen before.</summary>
    private static List<Line> Books(List<Load> loads) =>
    [
        .. loads.SelectMany(load => load.Rows.GroupBy(row => row.Order))
            .DistinctBy(version => string.Concat(version.Select(row => row.Csv)))
            .GroupBy(version => version.Key)
            .SelectMany(versions => versions.Last())
            .Where(row => !row.IsVoid)
            .Select(row => row.Line),
    ];

    private static async Task<Load> LoadAsync(
        Sandbox sandbox, TestServer server, string[] files, List<Shop.Row> rows, bool together)
    {
        foreach (var run in together ? [files] : files.Chunk(1))
        {
            await sandbox.Json(["ingest", .. run]);
        }

        return new Load(
            files, rows, [.. server.Get<IDeliveries>().List(files.Length).Rows.Select(row => (long)row[0]!)]);
    }

    private sealed record Load(string[] Files, List<Shop.Row> Rows, List<long> Deliveries);
}
