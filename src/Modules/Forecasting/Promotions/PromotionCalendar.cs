using System.Globalization;
using System.Runtime.CompilerServices;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>A row of the promotions reference.</summary>
/// <param name="Name">Null when the row only says yes.</param>
internal readonly record struct StatedPromotion(DayRange Days, bool IsOn, string? Name, double? Price);

/// <summary>The promotions reference, by store and item.</summary>
internal sealed class PromotionCalendar
{
    private const int Week = 7, Year = 365;

    // An item that is on promotion for this many days of a year has no ordinary sales to fall back to.
    private const int StandingDays = Year * 2 / 3;

    private static readonly ConditionalWeakTable<ReferenceSnapshot, PromotionCalendar> Built = [];

    private readonly Dictionary<long, List<(long Store, StatedPromotion Promotion)>> items = [];
    private readonly long lastDay;

    private PromotionCalendar(ReferenceSnapshot reference)
    {
        foreach (var table in reference.Tables.Where(table => table.Kind == ReferenceKind.Promotions))
        {
            var columns = table.Columns.Index().ToDictionary(column => column.Item, column => column.Index);
            foreach (var row in table.Rows)
            {
                Add(name => columns.TryGetValue(name, out var column) ? row[column] : null);
            }
        }

        lastDay = items.Values.SelectMany(rows => rows).Select(row => row.Promotion.Days.Last).DefaultIfEmpty().Max();
    }

    public bool IsEmpty => items.Count == 0;

    /// <summary>The last day that the reference says anything of.</summary>
    public long LastDay => lastDay;

    public bool Lists(long item) => items.ContainsKey(item);

    /// <summary>Some promotions hold for one store only.</summary>
    public bool NamesStores => items.Values.Any(rows => rows.Exists(row => row.Store != NameKey.Unknown));

    public static PromotionCalendar Of(ReferenceSnapshot reference) =>
        Built.GetValue(reference, snapshot => new PromotionCalendar(snapshot));

    /// <summary>In the order of loading, so that a later row for a day corrects an earlier one.</summary>
    /// <param name="store">Null takes the promotions of every store.</param>
    /// <param name="keys">The item's keys as a sku and as a product.</param>
    public List<StatedPromotion> For(long? store, params IEnumerable<long> keys)
    {
        var stated = keys.Distinct().SelectMany(key => items.GetValueOrDefault(key) ?? [])
            .Where(entry => store is null || entry.Store == NameKey.Unknown || entry.Store == store)
            .Select(entry => entry.Promotion)
            .ToList();

        // The reference says nothing of the days after its last, so a standing promotion is taken to go on.
        var latest = stated.FindLastIndex(row => row.IsOn && row.Days.Last > lastDay - Week);
        if (latest >= 0 && DaysOnInLastYear(stated) >= StandingDays)
        {
            stated.Add(stated[latest] with { Days = new DayRange(lastDay + 1, lastDay + (10 * Year)) });
        }

        return stated;
    }

    private static long? DayOf(string? date) =>
        date is null ? null : EventTime.Day(DateOnly.ParseExact(date, "yyyy-MM-dd", CultureInfo.InvariantCulture));

    private int DaysOnInLastYear(List<StatedPromotion> stated)
    {
        var isOn = new bool[Year];
        foreach (var row in stated)
        {
            for (var day = Math.Max(row.Days.First, lastDay - Year + 1); day <= row.Days.Last; day++)
            {
                isOn[lastDay - day] = row.IsOn;
            }
        }

        return isOn.Count(day => day);
    }

    private void Add(Func<string, string?> cell)
    {
        var item = cell("sku") is { } sku
            ? NameKey.Of(SaleLine.Sku, sku)
            : NameKey.Of(SaleLine.Product, cell("product"));
        if (item == NameKey.Unknown || DayOf(cell("date")) is not { } first)
        {
            return;
        }

        var word = cell("promotion") ?? "false";
        var promotion = new StatedPromotion(
            new DayRange(first, DayOf(cell("until")) ?? first),
            IsOn: word != "false",
            Name: word is "true" or "false" ? null : word,
            Price: cell("unit_price") is { } price ? double.Parse(price, CultureInfo.InvariantCulture) : null);
        (items.GetValueOrDefault(item) ?? (items[item] = []))
            .Add((NameKey.Of(SaleLine.Store, cell("store")), promotion));
    }
}
