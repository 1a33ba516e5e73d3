namespace LiveInsight.Core;

/// <summary>
/// What sources have said of the transactions that changed. A transaction that never did has only its current lines.
/// </summary>
internal interface ISaleVersions
{
    /// <summary>
    /// The states that some transactions went through, each oldest first. The last of each is its current one.
    /// </summary>
    /// <param name="groups">Their <see cref="EventColumns.GroupKey"/>s.</param>
    IReadOnlyList<SaleVersion> Of(IStoreReader store, DayRange days, ReadOnlySpan<long> groups);

    /// <summary>
    /// The last lines of each transaction of these days that now counts for nothing, with their names.
    /// </summary>
    ColumnBatch Voided(IStoreReader store, DayRange days);
}

/// <param name="Delivery">The one that brought it.</param>
/// <param name="Lines">With their names; none for a void.</param>
internal sealed record SaleVersion(long Group, long Delivery, DateTimeOffset ReceivedAt, ColumnBatch Lines);
