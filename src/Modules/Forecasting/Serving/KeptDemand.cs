using System.Globalization;
using System.Runtime.InteropServices;
using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Ordering;

namespace LiveInsight.Forecasting.Serving;

/// <summary>Holds the last demand forecast in memory for the stock rules, whichever process trained it.</summary>
internal sealed class KeptDemand(KeptResults results, IChangeFeed changes, IReferenceData reference, TimeProvider time)
    : IDemandForecast
{
    private const int DaysKept = 14;

    private readonly TopicWatch watch = new(changes, KeptResults.Demand);
    private readonly Lock gate = new();
    private readonly Dictionary<long, Packed?> stores = [];

    public static string PartOf(long store) => store.ToString(CultureInfo.InvariantCulture);

    /// <summary>One row for a whole store: its items' keys in rising order, and their units day by day.</summary>
    public static KeptRow Row(StoreDemand plan)
    {
        var items = plan.Levels.Zip(plan.Demands).Where(item => item.Second.Daily.Length > 0).ToList();
        long[] keys = [.. items.Select(item => StockKey.Of(item.First).Item)];
        float[] units = [.. items.SelectMany(item => item.Second.Daily.Take(DaysKept))];
        return new KeptRow(
            new()
            {
                ["items"] = Convert.ToBase64String(MemoryMarshal.AsBytes(keys.AsSpan())),
                ["units"] = Convert.ToBase64String(MemoryMarshal.AsBytes(units.AsSpan())),
            },
            new() { ["first_day"] = plan.FirstDay });
    }

    public double? DailyUnits(StockLevel item, TimeSpan ahead)
    {
        var key = StockKey.Of(item);
        if (Load(key.Store) is not { } store || Array.BinarySearch(store.Items, key.Item) is not (>= 0 and var index))
        {
            return null;
        }

        // A forecast whose days have gone by is no answer.
        var passed = SalesHistory.DayOf(reference.Current.ZoneOf(key.Store).ToLocal(time.GetUtcNow())) - store.FirstDay;
        if (passed is < 0 or >= DaysKept)
        {
            return null;
        }

        var days = (int)Math.Clamp(Math.Ceiling(ahead.TotalDays), 1, DaysKept - passed);
        return store.Units.Skip((index * DaysKept) + (int)passed).Take(days).Average();
    }

    private static T[] Unpack<T>(string? text)
        where T : struct => MemoryMarshal.Cast<byte, T>(Convert.FromBase64String(text!).AsSpan()).ToArray();

    private Packed? Load(long store)
    {
        lock (gate)
        {
            if (watch.TakeChange())
            {
                stores.Clear();
            }

            if (!stores.TryGetValue(store, out var packed))
            {
                stores[store] = packed = results.Read(KeptResults.Demand, PartOf(store)) is [var row]
                    ? new Packed((long)row.Numbers["first_day"], Unpack<long>(row.Names["items"]),
                        Unpack<float>(row.Names["units"]))
                    : null;
            }

            return packed;
        }
    }

    private sealed record Packed(long FirstDay, long[] Items, float[] Units);
}
