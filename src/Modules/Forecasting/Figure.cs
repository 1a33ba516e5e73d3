using System.Globalization;

namespace LiveInsight.Forecasting;

/// <summary>How estimates are shown.</summary>
internal static class Figure
{
    public static decimal? Of(double? value, int places = 2) =>
        value is { } number && Math.Abs(number) < 1e20
            ? Exact.ToDecimal(decimal.Truncate(Math.Round((decimal)number, places) * Exact.Scale))
            : null;

    public static string Date(long day) => EventTime.Date(day).ToString("O", CultureInfo.InvariantCulture);
}
