using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>Gathers the units and revenue of series that are single items, and finds their promotions.</summary>
/// <param name="otherNames">For the key of a sku those of its product names, and the other way round.</param>
internal sealed class ItemSales(
    ForecastRequest request, Periods periods, PromotionCalendar calendar, Lazy<ILookup<long, long>> otherNames)
{
    private static readonly Column[] ItemColumns = [SaleLine.Sku, SaleLine.Product];

    private readonly Dictionary<string, Takings> takings = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether each series of a request is one item.</summary>
    public static bool Suits(ForecastRequest request) =>
        ItemColumns.Any(column => request.By.Contains(column.Name) || OnlyValue(request, column) is not null);

    public void Add(string?[] labels, long day, double units, double revenue)
    {
        if (periods.IndexOf(day) is >= 0 and var period && period < periods.Known)
        {
            var series = TakingsOf(labels);
            series.Units[period] += (float)units;
            series.Revenue[period] += (float)revenue;
        }
    }

    public Takings TakingsOf(string?[] labels)
    {
        var key = string.Join('\0', labels);
        return takings.GetValueOrDefault(key)
            ?? (takings[key] = new Takings(new float[periods.Known], new float[periods.Known]));
    }

    /// <summary>Null when the series spans several stores.</summary>
    public long? StoreOf(string?[] labels) => KeyOf(labels, SaleLine.Store);

    /// <summary>The keys that a series' item goes by, as a sku and as a product.</summary>
    public List<long> KeysOf(string?[] labels)
    {
        var own = ItemColumns.Select(column => KeyOf(labels, column) ?? NameKey.Unknown).ToList();
        own.RemoveAll(key => key == NameKey.Unknown);
        return own.Count == 1 ? [.. own, .. otherNames.Value[own[0]].Where(key => key != NameKey.Unknown)] : own;
    }

    /// <summary>False for a product that has several skus.</summary>
    public bool IsOneItem(string?[] labels) =>
        KeyOf(labels, SaleLine.Sku) is not (null or NameKey.Unknown) || KeysOf(labels).Count <= 2;

    public List<StatedPromotion> Stated(string?[] labels) =>
        calendar.IsEmpty ? [] : calendar.For(StoreOf(labels), KeysOf(labels));

    public Promoted? PromotionsOf(string?[] labels) => PromotionFinder.Find(periods, Stated(labels), TakingsOf(labels));

    private static string? OnlyValue(ForecastRequest request, Column column) =>
        request.Where.FirstOrDefault(filter => filter.Dimension == column.Name)?.Values is [var only] ? only : null;

    /// <summary>Null when the series spans several values of the column.</summary>
    private long? KeyOf(string?[] labels, Column column) =>
        request.By.ToList().IndexOf(column.Name) is >= 0 and var label ? NameKey.Of(column, labels[label])
        : OnlyValue(request, column) is { } value ? NameKey.Of(column, value)
        : null;
}
