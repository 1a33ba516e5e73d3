using System.Text.Json;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>
/// The features reference as it would have been known. Holidays are in the calendar long before; a temperature or a
/// fuel price is known only once its date has passed.
/// </summary>
internal sealed class FeatureReference
{
    private readonly Periods periods;
    private readonly Dictionary<long, List<(long Day, Dictionary<string, double> Numbers)>> rows;
    private readonly List<string> names;

    public FeatureReference(ReferenceSnapshot reference, IReadOnlySet<long> stores, Periods periods, int most)
    {
        this.periods = periods;
        var dated = reference.Stores.Where(store => stores.Contains(store.Key))
            .ToDictionary(
                store => store.Key, store => store.Value.Features.Where(row => row.Day > long.MinValue).ToList());
        Holidays =
        [
            .. dated.Values.SelectMany(days => days)
                .Where(row => row.Values.Any(IsHoliday))
                .Select(row => row.Day).Distinct().Order(),
        ];
        rows = dated.ToDictionary(store => store.Key, store => store.Value
            .Where(row => row.Day < periods.Start(periods.Known))
            .SelectMany(
                row => row.Values.Where(value => value.Column == SaleLine.Features),
                (row, value) => (row.Day, JsonSerializer.Deserialize<Dictionary<string, double>>(value.Text)!))
            .ToList());
        names =
        [
            .. rows.Values.SelectMany(days => days)
                .SelectMany(row => row.Numbers.Keys)
                .Distinct()
                .Where(name => name != "size")
                .Order(StringComparer.Ordinal)
                .Take(most),
        ];
    }

    public IReadOnlyList<long> Holidays { get; }

    /// <summary>See <see cref="Place.Features"/>; for several stores, their average.</summary>
    public IReadOnlyList<float[]> Of(IEnumerable<long> stores)
    {
        var own = stores.Order().Where(rows.ContainsKey).SelectMany(store => rows[store]).ToList();
        return names.ConvertAll(name =>
        {
            var byPeriod = own
                .Where(row => row.Numbers.ContainsKey(name))
                .ToLookup(row => periods.IndexOf(row.Day), row => row.Numbers[name]);
            var surprises = new float[periods.Known + 1];
            double? usual = null;
            for (var period = 0; period < periods.Known; period++)
            {
                if (!byPeriod.Contains(period))
                {
                    surprises[period + 1] = surprises[period];
                    continue;
                }

                var value = byPeriod[period].Average();
                usual ??= value;
                surprises[period + 1] =
                    (float)((value - usual.Value) / (Math.Abs(value) + Math.Abs(usual.Value) + 1e-9));
                usual = double.Lerp(usual.Value, value, 0.25);
            }

            return surprises;
        });
    }

    private static bool IsHoliday(ReferenceValue value) =>
        value.Column == SaleLine.Holiday && value.Text.Equals("true", StringComparison.OrdinalIgnoreCase);
}
