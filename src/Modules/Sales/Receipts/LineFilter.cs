using System.Globalization;
using static System.FormattableString;

namespace LiveInsight.Sales;

/// <summary>A query's filter on single lines, for stored ones in SQL and for loaded ones in memory.</summary>
/// <param name="Value">SQL for the number that is tested.</param>
internal sealed record LineFilter(string Value, Func<ColumnBatch, int, long> ValueAt, long[] Wanted)
{
    public const string LocalMicros = "(occurred_at + utc_offset * 1000000)";

    private static readonly Dictionary<string, long[]> SlotHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Morning"] = [6, 7, 8, 9, 10, 11],
        ["Afternoon"] = [12, 13, 14, 15, 16],
        ["Evening"] = [17, 18, 19, 20],
        ["Night"] = [21, 22, 23, 0, 1, 2, 3, 4, 5],
    };

    public string Sql =>
        Wanted.Length == 0 ? "FALSE" : $"{Value} IN ({string.Join(", ", Wanted.Select(key => Invariant($"{key}")))})";

    public static LineFilter Of(Filter filter, ISaleModel model, IStoreReader store)
    {
        if (filter.Dimension is "hour" or "time_slot")
        {
            var hour = $"{store.Divide(LocalMicros, 3600 * EventTime.MicrosPerSecond)} % 24";
            return new(hour, (lines, row) => lines.GetTime(row).Hour, [.. filter.Values.SelectMany(HoursOf)]);
        }

        if (filter.Dimension == "weekday")
        {
            long[] weekdays = [.. filter.Values.SelectMany(WeekdayOf)];
            return new("local_day % 7", (lines, row) => lines[EventColumns.Day, row] % 7, weekdays);
        }

        var dimensions = model.All.Where(field => field.Role == FieldRole.Dimension).ToList();
        var column = dimensions.Find(field => field.Name == filter.Dimension)?.Column ?? throw new UsageException(
            Nearest.Unknown("dimension", filter.Dimension, dimensions.Select(field => field.Name)));
        long[] names = [.. filter.Values.Select(value => NameKey.Of(column, value))];
        return new(column.Name, (lines, row) => lines[column, row], names);
    }

    public bool Passes(ColumnBatch lines, int row) => Wanted.Contains(ValueAt(lines, row));

    private static long[] HoursOf(string label) =>
        SlotHours.TryGetValue(label.Trim(), out var hours) ? hours
        : byte.TryParse(label, NumberStyles.Integer, CultureInfo.InvariantCulture, out var hour) ? [hour]
        : [];

    // 1 January 1970 was a Thursday.
    private static long[] WeekdayOf(string label) =>
        Enum.TryParse<DayOfWeek>(label, ignoreCase: true, out var day) ? [(day - DayOfWeek.Thursday + 7) % 7] : [];
}
