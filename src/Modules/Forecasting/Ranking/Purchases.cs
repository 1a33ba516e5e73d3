namespace LiveInsight.Forecasting.Ranking;

/// <summary>A customer bought an item on a day. Customers, items and regions are numbered from 0.</summary>
internal readonly record struct Purchase(int Customer, int Item, int Day, int Region);

/// <param name="Rows">By rising day.</param>
internal sealed record Purchases(
    int Customers, IReadOnlyList<string?> ItemNames, int Regions, ArraySegment<Purchase> Rows)
{
    public int Items => ItemNames.Count;

    public Purchases Before(int day) => this with { Rows = Rows[..Rows.Count(row => row.Day < day)] };

    /// <summary>What each customer bought from a day on.</summary>
    public Dictionary<int, HashSet<int>> From(int day) =>
        Rows.Where(row => row.Day >= day)
            .GroupBy(row => row.Customer)
            .ToDictionary(rows => rows.Key, rows => rows.Select(row => row.Item).ToHashSet());
}
