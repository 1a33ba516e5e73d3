using System.Text.Json;
using static System.FormattableString;

namespace LiveInsight.Bench;

internal sealed class AlertsOnRealFiles() : Benchmark(
    "alert-counts", "The backtest of a real bakery's till, as it is and with incidents planted in it")
{
    private const int QuietDays = 42, DeadHours = 3, FewestLost = 20;

    // It shares no factor with a week of six or seven trading days, so that no weekday is hit again and again.
    private const int Cycle = 13;

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var data = run.Data
            ?? throw new UsageException("alert-counts reads real files. Give their folder with --data.");
        var lines = await File.ReadAllLinesAsync(Path.Combine(data, "exports/bakery.csv"));
        foreach (var rule in (await BacktestAsync(lines)).CountBy(alert => alert.Text("rule")!))
        {
            BenchRun.Report(rule.Key, rule.Value, "alerts");
        }

        var (kept, planted) = Plant([.. lines.Skip(1).Select(Sale.Of)]);
        var raised = (await BacktestAsync(kept.Select(sale => sale.Line).Prepend(lines[0])))
            .ToLookup(alert => alert.Text("opened_at")![..10], alert => alert.Text("rule"));
        foreach (var kind in planted.GroupBy(incident => incident.IsDead))
        {
            var caught = kind.Count(incident =>
                raised[incident.Date].Any(rule =>
                    kind.Key ? rule is "store-silent" : rule is "slow-day" or "underperforming-store"));
            run.AtLeast(Invariant(
                $"{(kind.Key ? "Dead tills" : "Days at a third")} caught: {caught} of {kind.Count()}"),
                100.0 * caught / kind.Count(), "%", 90);
        }
    }

    private static async Task<JsonElement[]> BacktestAsync(IEnumerable<string> lines)
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("holidays: {country: FR}");
        await sandbox.Json("ingest", sandbox.Write("bakery.csv", string.Join('\n', lines)));
        return await sandbox.Rows("alerts", "--backtest");
    }

    /// <summary>
    /// In turn, a day keeps a random third of its tickets, or loses all of them for hours from a random one on.
    /// </summary>
    private static (List<Sale> Kept, List<(string Date, bool IsDead)> Planted) Plant(List<Sale> sales)
    {
        var (random, kept, planted) = (new Random(7), new List<Sale>(), new List<(string, bool)>());
        foreach (var (index, day) in sales.GroupBy(sale => sale.Date).Index())
        {
            var tickets = day.DistinctBy(sale => sale.Ticket).ToList();
            List<Sale> After(Sale first) =>
                tickets.FindAll(sale => sale.Time >= first.Time && sale.Time < first.Time.AddHours(DeadHours));

            var (isPlanted, isDead) = (index > QuietDays && index % Cycle is 0 or Cycle / 2, index % Cycle > 0);
            var starts = isPlanted && isDead ? tickets.FindAll(sale => After(sale).Count >= FewestLost) : [];
            var lost = !isPlanted ? []
                : !isDead ? tickets.FindAll(_ => random.Next(3) > 0)
                : starts.Count > 0 ? After(starts[random.Next(starts.Count)])
                : [];
            kept.AddRange(day.Where(sale => !lost.Exists(other => other.Ticket == sale.Ticket)));
            planted.AddRange(lost.Count > 0 ? [(day.Key, isDead)] : []);
        }

        return (kept, planted);
    }

    private sealed record Sale(string Line, string Date, TimeOnly Time, string Ticket)
    {
        public static Sale Of(string line)
        {
            var cells = line.Split(',');
            return new Sale(
                line, cells[1], TimeOnly.Parse(cells[2], System.Globalization.CultureInfo.InvariantCulture), cells[3]);
        }
    }
}
