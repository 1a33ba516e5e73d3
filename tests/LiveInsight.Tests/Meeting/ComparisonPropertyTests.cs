using System.Text;
using static System.FormattableString;

namespace LiveInsight.Tests.Meeting;

/// <summary>Holds comparisons, like for like and the split of a change to a recomputation from the lines.</summary>
public sealed class ComparisonPropertyTests
{
    private static readonly DateTime First = new(2023, 12, 4), End = new(2025, 3, 19, 12, 51, 0),
        Stop = new(2025, 3, 13, 9, 1, 0);

    /// <summary>
    /// Each store trades every day of its spans. Depot's data stops arriving a week before the others'.
    /// </summary>
    private static readonly Dictionary<string, (DateTime From, DateTime To)[]> Trading = new()
    {
        ["Harbour"] = [(First, End)],
        ["Hill"] = [(First, new(2024, 9, 2)), (new(2024, 9, 20), End)],
        ["Mill"] = [(First, new(2025, 1, 15))],
        ["Quay"] = [(new(2024, 2, 14), End)],
        ["Depot"] = [(First, Stop)],
    };

    [Theory]
    [InlineData(StoreKind.Embedded, 0, 30)]
    [InlineData(StoreKind.Postgres, 3, 8)]
    public async Task Every_comparison_equals_a_recomputation(StoreKind kind, int dayStart, int questions)
    {
        var random = new Random(17 + dayStart);
        var sales = Generate(random, dayStart);
        using var sandbox = Sandbox.On(kind);
        sandbox.Configure($"calendar: {{ day_starts: \"0{dayStart}:00\" }}");
        await sandbox.Json("ingest", sandbox.Write("sales.csv", Export(sales)));
        await using var server = await sandbox.Serve();

        for (var question = 0; question < questions; question++)
        {
            var (from, to, isLastYear) = Ask(random);
            var (now, before) = Periods(from, to, isLastYear, dayStart, out var back);
            var isLikeForLike = random.Next(2) == 0;
            var kept = Trading.Keys.Where(store => !isLikeForLike || (Traded(store, now) && Traded(store, before)))
                .ToList();
            var current = sales.FindAll(
                sale => kept.Contains(sale.Store) && sale.Time >= now.From && sale.Time < now.To);
            var earlier = sales.FindAll(
                sale => kept.Contains(sale.Store) && sale.Time >= before.From && sale.Time < before.To
                && (sale.Store != "Depot" || sale.Time < back(Stop)));

            var words = Invariant(
                $"from={from:yyyy-MM-dd}&to={to:yyyy-MM-dd}&compare={(isLastYear ? "last-year" : "previous")}")
                + $"&like_for_like={isLikeForLike}";
            await CheckRows(server, words, random.Next(2) == 0 ? "store" : "product", current, earlier);
            await CheckSplits(server, words, current, earlier);
        }
    }

    private static async Task CheckRows(
        TestServer server, string words, string by, List<Sale> current, List<Sale> earlier)
    {
        var rows = await server.Rows($"/api/v1/query/sales?{words}&by={by}&measures=revenue,orders");
        var expected = current.Concat(earlier).Select(sale => sale.Name(by)).Distinct().Order().Select(name =>
        {
            var (now, before) =
                (current.FindAll(sale => sale.Name(by) == name), earlier.FindAll(sale => sale.Name(by) == name));
            var change = Revenue(before) == 0
                ? (decimal?)null
                : Math.Round((Revenue(now) - Revenue(before)) / Math.Abs(Revenue(before)), 6,
                    MidpointRounding.AwayFromZero);
            return (words, name, Revenue(now), Revenue(before), change, Orders(now), Orders(before));
        });
        var actual = rows.OrderBy(row => row.Text(by)).Select(row => (
            words, row.Text(by)!, row.Number("revenue"), row.Number("revenue_before"), row.Optional("revenue_change"),
            row.Number("orders"), row.Number("orders_before")));
        Assert.Equal(expected, actual);

        var top = await server.Rows($"/api/v1/query/sales?{words}&by={by}&measures=revenue,orders&order=revenue&top=3");
        Assert.Equal(
            rows.OrderByDescending(row => row.Number("revenue")).Take(3).Select(row => row.GetRawText()),
            top.Select(row => row.GetRawText()));
    }

    private static async Task CheckSplits(TestServer server, string words, List<Sale> current, List<Sale> earlier)
    {
        var why = await server.Json($"/api/v1/trade/why?{words}");
        var (now, before) = (Revenue(current), Revenue(earlier));
        Assert.Equal((words, now, before), (words, why.Number("now"), why.Number("before")));
        var splits = why.GetProperty("splits").EnumerateArray()
            .ToDictionary(split => split.Text("by")!, split => split.GetProperty("steps").EnumerateArray().ToList());
        Assert.All(splits.Values, steps => Assert.Equal(now - before, steps.Sum(step => step.Number("change"))));

        decimal ChangeOf(Predicate<Sale> test) => Revenue(current.FindAll(test)) - Revenue(earlier.FindAll(test));
        foreach (var by in splits.Keys.Intersect(["store", "category", "product"]))
        {
            Assert.All(splits[by].Where(step => step.Text("value") is not null), step =>
                Assert.Equal(ChangeOf(sale => sale.Name(by) == step.Text("value")), step.Number("change")));
        }

        var (baskets, items) =
            (Orders(current) / Orders(earlier), current.Sum(sale => sale.Units) / earlier.Sum(sale => sale.Units));
        Assert.InRange(splits["basket"][0].Number("change") - (before * (baskets - 1)), -0.01m, 0.01m);
        Assert.InRange(splits["basket"][1].Number("change") - (before * (items - baskets)), -0.01m, 0.01m);
        foreach (var (name, store) in new[] { ("New stores", "Quay"), ("Closed stores", "Mill") })
        {
            Assert.All(splits.GetValueOrDefault("estate")?.Where(step => step.Text("name") == name) ?? [], step =>
                Assert.Equal(ChangeOf(sale => sale.Store == store), step.Number("change")));
        }
    }

    /// <summary>Some days or a whole month, often running past the end of the data.</summary>
    private static (DateTime From, DateTime To, bool IsLastYear) Ask(Random random)
    {
        var isLastYear = random.Next(2) == 0;
        var from = End.Date.AddDays(-random.Next(random.Next(3) == 0 ? 10 : isLastYear ? 75 : 300));
        from = random.Next(4) == 0 ? from.AddDays(1 - from.Day) : from;
        return (from, from.Day == 1 ? from.AddMonths(1) : from.AddDays(random.Next(1, 27)), isLastYear);
    }

    private static ((DateTime From, DateTime To) Now, (DateTime From, DateTime To) Before) Periods(
        DateTime from, DateTime to, bool isLastYear, int dayStart, out Func<DateTime, DateTime> back)
    {
        back = from.Day == 1
            ? time => time.AddMonths(isLastYear ? -12 : -1)
            : time => time.AddDays(isLastYear ? -364 : -Math.Max(7, (to - from).Days));
        var now = (From: from.AddHours(dayStart), To: to.AddHours(dayStart) < End ? to.AddHours(dayStart) : End);
        return (now, (back(now.From), back(now.To)));
    }

    /// <summary>
    /// It was open from the first day to the last, but for a break of under a week within the period.
    /// </summary>
    private static bool Traded(string store, (DateTime From, DateTime To) period)
    {
        var days = Enumerable.Range(0, (period.To.AddHours(-4).Date - period.From.Date).Days + 1)
            .Select(day => period.From.Date.AddDays(day));
        var open = days.Select(day => Array.Exists(Trading[store], span => span.From <= day && day < span.To)).ToList();
        var hasStopped = store == "Depot" && period.To > Stop;
        return store == "Hill"
            ? open.Contains(true) && open.Count(isOpen => !isOpen) < 7
            : !hasStopped && !open.Contains(false);
    }

    private static List<Sale> Generate(Random random, int dayStart)
    {
        var sales = new List<Sale>();
        foreach (var (store, (from, to)) in Trading.SelectMany(store => store.Value.Select(span => (store.Key, span))))
        {
            for (var day = from; day < to; day = day.AddDays(1))
            {
                // The last basket is after midnight where the business day is.
                DateTime[] times =
                    [day.AddHours(9), day.AddMinutes(770), day.AddMinutes(random.Next(771, 1380) + (dayStart * 60))];
                foreach (var time in times.Where(time => time < (to.Date == to ? to.AddHours(dayStart) : to)))
                {
                    var sign = time.Hour is not (9 or 12) && random.Next(8) == 0 ? -1 : 1;
                    var receipt = sales.Count;
                    sales.AddRange(
                        Enumerable.Range(0, 12).OrderBy(_ => random.Next()).Take(random.Next(1, 3)).Select(item =>
                        new Sale(receipt, time, store, item, sign * random.Next(2, 5),
                            sign * random.Next(100, 5000) / 100m)));
                }
            }
        }

        return sales;
    }

    private static string Export(List<Sale> sales) => sales.Aggregate(
        new StringBuilder("transaction,time,store,category,product,quantity,amount\n"),
        (csv, sale) => csv.Append(Invariant(
            $"{sale.Receipt},{sale.Time:s},{sale.Store},{sale.Name("category")},{sale.Name("product")},{sale.Units},{sale.Amount}\n"))).ToString();

    private static decimal Revenue(List<Sale> sales) => sales.Sum(sale => sale.Amount);

    private static decimal Orders(List<Sale> sales) =>
        sales.Where(sale => sale.Amount > 0).DistinctBy(sale => sale.Receipt).Count();

    private sealed record Sale(int Receipt, DateTime Time, string Store, int Item, decimal Units, decimal Amount)
    {
        public string Name(string dimension) => dimension switch
        {
            "store" => Store,
            "category" => Invariant($"Aisle {Item % 3}"),
            _ => Invariant($"Item {Item}"),
        };
    }
}
