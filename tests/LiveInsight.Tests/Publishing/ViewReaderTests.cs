using LiveInsight.Publishing;

namespace LiveInsight.Tests.Publishing;

public sealed class ViewReaderTests
{
    [Theory]
    [InlineData(1, 8, "")]
    [InlineData(1, 8, "calendar: { day_starts: '03:00', week_starts: sunday }")]
    public async Task Small_pages_give_what_one_query_gives_across_zones_and_clock_changes(
        int seed, int pageRows, string settings)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure(settings);
        await using var server = await sandbox.Serve();
        Trade.SpreadOverZones(server);
        await server.Sell(Trade.Lines(seed, 200, days: 6));
        var undone = await server.Sell(Trade.Lines(seed + 10, 20, days: 12));
        var before = server.Get<IStore>().Read(store => store.Revision);
        await sandbox.Json("undo", $"{undone}");
        await server.Sell([new Line(Trade.Start.AddDays(-70), 3) { Store = "London" }]);

        var queries = server.Get<IQueries>();
        foreach (var view in PublishedView.Choose(
            queries, ["kpis", "store-hourly", "daily-revenue", "store-weekly", "store-monthly"]))
        {
            var (paged, whole) = (new ViewReader(view, queries, pageRows), new ViewReader(view, queries));
            List<string> All(ViewReader reader) =>
                Spelled(reader.All(default).SelectMany(page => view.Identify(page.Table)));
            List<string> Changed(ViewReader reader) =>
                Spelled(reader.ChangedAfter(before, default).SelectMany(changes => changes.Rows));

            Assert.Equal(All(whole), All(paged));
            Assert.Equal(Changed(whole), Changed(paged));
            Assert.Equal(view.Name != "store-monthly",
                Changed(paged).Exists(row => row.EndsWith("gone", StringComparison.Ordinal)));

            var span = view.Window!.IsCalendar ? Window.Month : Window.Day;
            var starts = whole.All(default).SelectMany(page => page.Table.Rows)
                .Select(row => span.Start(view.PositionOf(row))).Distinct();
            Assert.Equal(
                All(whole), Spelled(starts.SelectMany(start => whole.Spans([start], span, default)).SelectMany(page =>
                view.Identify(page.Table))));

            var middle = view.Window.Start(Trade.Start.AddHours(80).ToUnixTimeSeconds());
            Assert.Equal(
                Spelled(whole.All(default).SelectMany(page => view.Identify(page.Table))
                    .Where(row => row.Position >= middle)),
                Spelled(paged.From(middle, default).SelectMany(page => view.Identify(page.Table))));

            var ranges = paged.All(default).Select(page => page.Range).ToList();
            Assert.True(ranges.Count > 1 || All(whole).Count <= pageRows);
            Assert.Equal(
                ranges.Select(range => range.From).Append(null), ranges.Select(range => range.To).Prepend(null));
        }
    }

    private static List<string> Spelled(IEnumerable<KeyedRow> rows) =>
        [.. rows
            .Select(row => $"{row.Key} {(row.Cells is null ? "gone" : ResultFormats.CsvLine(row.Cells))}")
            .Order(StringComparer.Ordinal)];
}
