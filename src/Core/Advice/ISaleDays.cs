namespace LiveInsight.Core;

/// <summary>What forecasts need to know of the stored days of sales, beyond what a query gives.</summary>
internal interface ISaleDays
{
    /// <summary>The last day with a sale, up to and including a day; 0 for none.</summary>
    long LastDay(IStoreReader store, long until = long.MaxValue);

    /// <summary>By rising day, the local time of its last sale, in microseconds since its midnight.</summary>
    List<(long Day, long At)> Closings(IStoreReader store, DayRange days);

    /// <summary>The keys of each store and of the zones that its sales followed, the most used first.</summary>
    List<(long Store, long Zone)> Zones(IStoreReader store, DayRange days);

    /// <summary>Changes whenever the lines before a day do.</summary>
    (long Lines, long Revision) Version(IStoreReader store, long before);
}
