using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Inventory;

internal sealed class StockSettings
{
    /// <summary>For items that have none of their own.</summary>
    [Range(0, 1e9)]
    public decimal ReorderLevel { get; set; } = 10;

    /// <summary>From an order to its delivery.</summary>
    public TimeSpan LeadTime { get; set; } = TimeSpan.FromDays(3);

    /// <summary>The days of sales behind days of cover and sell-through.</summary>
    [Range(1, 366)]
    public int RecentDays { get; set; } = 28;

    /// <summary>Stock that has neither sold nor been delivered for this long is dead.</summary>
    public TimeSpan DeadAfter { get; set; } = TimeSpan.FromDays(90);

    public Dictionary<string, SupplierSettings> Suppliers { get; set; } = [];

    internal int DeadDays => (int)DeadAfter.TotalDays;

    public void Check()
    {
        CheckLeadTime("stock", LeadTime);
        foreach (var (name, supplier) in Suppliers)
        {
            CheckLeadTime($"stock.suppliers.{name}", supplier.LeadTime ?? LeadTime);
        }

        if (DeadDays is < 7 or > 730)
        {
            throw new UsageException("stock.dead_after must be from 7d to 730d.");
        }
    }

    private static void CheckLeadTime(string section, TimeSpan time)
    {
        if (time <= TimeSpan.Zero || time > TimeSpan.FromDays(366))
        {
            throw new UsageException(
                $"{section}.lead_time must be more than zero and at most 366d. Write it as 12h or 3d.");
        }
    }
}

internal sealed class SupplierSettings
{
    /// <summary>For its items that have no <c>lead_days</c> of their own.</summary>
    public TimeSpan? LeadTime { get; set; }

    /// <summary>The least value of an order that it takes.</summary>
    [Range(0, 1e12)]
    public decimal? Minimum { get; set; }
}
