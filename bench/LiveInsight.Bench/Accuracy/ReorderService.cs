using static System.FormattableString;

namespace LiveInsight.Bench.Accuracy;

/// <summary>
/// A shop orders once a week what it is advised to, through 2018. It sells the real demand for as long as its stock
/// lasts, and reports only those sales and its deliveries.
/// </summary>
internal sealed class ReorderService() : Benchmark(
    "reorder-service", "a year of following the reorder advice on real demand")
{
    private const int LeadDays = 3, CycleDays = 7, Span = LeadDays + CycleDays;
    private const double ServiceLevel = 0.95;

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var pasta = new Pasta(run);
        var (start, weeks) = (pasta.IndexOf(new DateOnly(2018, 1, 1)), Math.Min(52, run.Scaled(52)));
        string Date(int day) => Invariant($"{pasta.First.AddDays(day):O}");

        using var sandbox = new Sandbox();
        sandbox.Configure("forecasting: {enabled: false}");
        var history = pasta.Units.SelectMany(item => Enumerable.Range(0, start).Where(day => item.Value[day] > 0)
            .Select(day => Invariant($"{Date(day)},{item.Key},{item.Value[day]},1")));
        await sandbox.Json(
            "ingest", sandbox.Write(
                "sales.csv", string.Join('\n', history.Prepend("time,product,quantity,unit_price"))),
            "--reference", pasta.Promotions);
        await using var server = await sandbox.Serve();
        Task Post(string kind, string header, IEnumerable<string> rows) =>
            server.Post($"/api/v1/{kind}", string.Join('\n', rows.Prepend(header)), "text/csv");

        var shelves = pasta.Units.ToDictionary(item => item.Key, item => new Shelf(item.Value, start));
        await Post("stock", "time,product,on_hand",
            shelves.Select(item => Invariant($"{Date(start - 1)}T23:00:00,{item.Key},{item.Value.OnHand}")));
        foreach (var monday in Enumerable.Range(0, weeks).Select(week => start + (CycleDays * week)))
        {
            var orders = (await server.Rows($"/api/v1/forecast/reorder?as_of={Date(monday)}"))
                .ToDictionary(row => row.Text("product")!, row => (int)row.Number("order"));
            var sales = shelves.SelectMany(item => item.Value.TradeWeek(monday, orders[item.Key])
                .Select(sale => Invariant($"{Date(sale.Day)},{item.Key},{sale.Units},1")));
            await Post("sales", "time,product,quantity,unit_price", [.. sales]);
            await Post("stock", "time,product,received",
                orders.Select(order => Invariant($"{Date(monday + LeadDays)},{order.Key},{order.Value}")));
        }

        var advised = Outcome.Of(shelves.Values);
        var fixedLevel = Enumerable.Range(0, 400).Select(step => WithFixedLevels(pasta, start, weeks, step / 50.0))
            .First(outcome => outcome.Service >= advised.Service);
        run.AtLeast("Deliveries that lasted until the next", 100 * advised.Service, "%", (100 * ServiceLevel) - 2);
        run.AtMost("Deliveries that lasted until the next", 100 * advised.Service, "%", (100 * ServiceLevel) + 2);
        BenchRun.Report("Demand that was met", 100 * advised.Filled, "%",
            Invariant($"with fixed levels: {100 * fixedLevel.Filled:0.0}"));
        BenchRun.Report("Average stock", Math.Round(advised.Stock), "units");
        BenchRun.Report("Average stock with fixed levels of the same service", Math.Round(fixedLevel.Stock), "units");
    }

    /// <summary>
    /// Each item is topped up to last year's mean demand over the span, plus so many of its deviations.
    /// </summary>
    private static Outcome WithFixedLevels(Pasta pasta, int start, int weeks, double deviations) =>
        Outcome.Of([.. pasta.Units.Values.Select(units =>
    {
        var spans = Enumerable.Range(start - 364, 364 - Span).Select(day => units.Skip(day).Take(Span).Sum()).ToList();
        var mean = spans.Average();
        var level = (int)Math.Ceiling(
            mean + (deviations * Math.Sqrt(spans.Average(sum => (sum - mean) * (sum - mean)))));
        var shelf = new Shelf(units, start);
        for (var week = 0; week < weeks; week++)
        {
            shelf.TradeWeek(start + (CycleDays * week), Math.Max(0, level - shelf.OnHand));
        }

        return shelf;
    })]);

    private sealed record Outcome(double Service, double Filled, double Stock)
    {
        public static Outcome Of(IReadOnlyCollection<Shelf> shelves) => new(
            shelves.SelectMany(shelf => shelf.Days.Skip(LeadDays).Chunk(CycleDays))
                .Where(cycle => cycle.Length == CycleDays)
                .Average(cycle => cycle.All(day => day.Sold == day.Demand) ? 1.0 : 0),
            (double)shelves.Sum(shelf => shelf.Days.Sum(day => day.Sold)) / shelves.Sum(shelf =>
                shelf.Days.Sum(day => day.Demand)),
            shelves.Sum(shelf => shelf.Days.Average(day => day.Left)));
    }

    private sealed class Shelf(int[] demand, int start)
    {
        public int OnHand { get; private set; } = demand[(start - Span)..start].Sum();

        public List<(int Demand, int Sold, int Left)> Days { get; } = [];

        public List<(int Day, int Units)> TradeWeek(int monday, int order)
        {
            var sales = new List<(int Day, int Units)>();
            for (var day = monday; day < monday + CycleDays; day++)
            {
                OnHand += day == monday + LeadDays ? order : 0;
                var sold = Math.Min(OnHand, demand[day]);
                Days.Add((demand[day], sold, OnHand -= sold));
                sales.Add((day, sold));
            }

            return sales.FindAll(sale => sale.Units > 0);
        }
    }
}
