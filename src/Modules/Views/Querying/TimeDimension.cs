using System.Globalization;

namespace LiveInsight.Views;

/// <summary>
/// A dimension that is read off the local clock. Like a window, it takes a transaction where its first line falls.
/// </summary>
/// <param name="Labels">By the dimension's number.</param>
/// <param name="Number">
/// From seconds since 1970: of the wall clock, or for a grain of a day, of the business date.
/// </param>
/// <param name="Sql">The same number, from an expression for the hours since 1970 and one for the days.</param>
internal sealed record TimeDimension(
    string Name, Window Grain, string[] Labels, Func<long, long> Number, Func<string, string, string> Sql)
{
    public static readonly IReadOnlyList<TimeDimension> All =
    [
        new("time_slot", Window.Hour, ["Morning", "Afternoon", "Evening", "Night"],
            seconds => (seconds / 3600 % 24) switch { < 6 => 3, < 12 => 0, < 17 => 1, < 21 => 2, _ => 3 },
            (hours, _) => $"""
                CASE WHEN {hours} % 24 < 6 THEN 3 WHEN {hours} % 24 < 12 THEN 0 WHEN {hours} % 24 < 17 THEN 1
                    WHEN {hours} % 24 < 21 THEN 2 ELSE 3 END
                """),
        new("hour", Window.Hour,
            [.. Enumerable.Range(0, 24).Select(hour => hour.ToString(CultureInfo.InvariantCulture))],
            seconds => seconds / 3600 % 24,
            (hours, _) => $"({hours} % 24)"),
        new("weekday", Window.Day, ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"],
            seconds => ((seconds / EventTime.SecondsPerDay) + 3) % 7,
            (_, days) => $"(({days} + 3) % 7)"),
    ];

    public static TimeDimension? Find(string name) => All.FirstOrDefault(dimension => dimension.Name == name);

    /// <summary>Those that a query groups or filters by.</summary>
    public static IEnumerable<TimeDimension> Of(Query query) =>
        query.By.Concat(query.Where.Select(filter => filter.Dimension)).Select(Find).OfType<TimeDimension>();

    /// <summary>The longest window that still tells the query's time dimensions apart.</summary>
    public static Window WindowFor(Query query) =>
        Of(query).Select(dimension => dimension.Grain).Append(Window.Month).MinBy(window => window.Seconds)!;

    public int NumberOf(string label)
    {
        var wanted = label.Trim() is ['0', _] padded ? padded[1..] : label.Trim();
        var number = Array.FindIndex(Labels, known => known.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return number >= 0 ? number : throw new UsageException(Nearest.Unknown(Name, label, Labels));
    }
}
