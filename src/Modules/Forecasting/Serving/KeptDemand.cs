using System.Globalization;
using LiveInsight.Forecasting.Forecasts;

namespace LiveInsight.Forecasting.Serving;

/// <summary>Holds the last demand forecast in memory for the stock rules, whichever process trained it.</summary>
internal sealed class KeptDemand(KeptResults results, IChangeFeed changes, IReferenceData reference, TimeProvider time) : IDemandForecast
{
    private readonly TopicWatch watch = new(changes, KeptResults.Demand);
    private readonly Lock gate = new();
    private Dictionary<StockKey, Dictionary<long, double>>? items;

    public static IEnumerable<KeptRow> Rows(Demand demand) => demand.Items.Select(item => new KeptRow(
        new() { ["store"] = Text(item.Key.Store), ["item"] = Text(item.Key.Item) },
        item.Value.Index().ToDictionary(day => Text(demand.FirstDay + day.Index), day => Figure.Of(day.Item.Forecast, 3) ?? 0)));

    public double? DailyUnits(StockLevel item, TimeSpan ahead)
    {
        lock (gate)
        {
            if (watch.TakeChange())
            {
                items = null;
            }

            items ??= results.Read(KeptResults.Demand, CancellationToken.None).ToDictionary(
                row => new StockKey(Number(row.Names["store"]!), Number(row.Names["item"]!)),
                row => row.Numbers.ToDictionary(day => Number(day.Key), day => (double)day.Value));
            if (!items.TryGetValue(StockKey.Of(item), out var days))
            {
                return null;
            }

            // A forecast whose days have gone by is no answer.
            var today = SalesHistory.DayOf(reference.Current.ZoneOf(StockKey.Of(item).Store).ToLocal(time.GetUtcNow()));
            return !days.ContainsKey(today)
                ? null
                : days.Where(day => day.Key >= today && day.Key < today + Math.Max(1, ahead.TotalDays)).Average(day => day.Value);
        }
    }

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
