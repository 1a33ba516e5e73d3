namespace LiveInsight.Core;

/// <summary>Revenue targets, as they were stated. The <c>target</c> measure spreads them over days.</summary>
internal interface ITargets
{
    /// <summary>Where two state the same store and period, only the later one.</summary>
    IReadOnlyList<Target> All();

    /// <summary>Sets typed-in targets for the period that holds a date. A null amount removes a store's.</summary>
    /// <param name="period">day, week or month.</param>
    /// <param name="amounts">By store; empty text stands for sales that name none.</param>
    void Set(string period, DateOnly date, IReadOnlyDictionary<string, decimal?> amounts);
}

internal sealed record Target(string? Store, string Period, DateSpan Days, decimal Amount);
