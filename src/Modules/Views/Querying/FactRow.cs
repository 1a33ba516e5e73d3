namespace LiveInsight.Views;

/// <summary>A result row before names and measures.</summary>
/// <param name="Start">Wall-clock seconds since 1970.</param>
/// <param name="Clock">The zone's key for a calendar window; else the offset from UTC.</param>
/// <param name="Keys">A name key, or a time dimension's number, for each dimension.</param>
internal sealed record FactRow(long Start, long Clock, long[] Keys, Totals Totals, long Revision);
