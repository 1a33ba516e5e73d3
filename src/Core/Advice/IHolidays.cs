namespace LiveInsight.Core;

/// <param name="Name">The same in every year, so that a holiday can be compared with its earlier ones.</param>
internal readonly record struct Holiday(long Day, string Name);

internal interface IHolidays
{
    /// <summary>The public holidays of a store's country, by rising day. Empty when the country is not known.</summary>
    IReadOnlyList<Holiday> Between(long store, DayRange days);
}
