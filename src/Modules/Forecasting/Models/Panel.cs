namespace LiveInsight.Forecasting.Models;

/// <summary>One thing to forecast.</summary>
/// <param name="Values">
/// One for each finished period. NaN where there was no chance to sell: before its first sale, and while closed.
/// </param>
internal sealed record Series(string?[] Labels, float[] Values, Place Place)
{
    public Promoted? Promoted { get; init; }
}

/// <summary>Series that are forecast together.</summary>
/// <param name="Holidays">The days that the features reference flags, past and to come.</param>
internal sealed record Panel(Periods Periods, IReadOnlyList<Series> Series, IReadOnlyList<long> Holidays)
{
    public IReadOnlyList<Holiday> PublicHolidays =>
        [.. Series.Select(series => series.Place).Distinct().SelectMany(place => place.Holidays).Distinct()];
}
