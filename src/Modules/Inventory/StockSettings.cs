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

    public void Check()
    {
        if (LeadTime <= TimeSpan.Zero || LeadTime > TimeSpan.FromDays(366))
        {
            throw new UsageException("stock.lead_time must be more than zero and at most 366d. Write it as 12h or 3d.");
        }
    }
}
