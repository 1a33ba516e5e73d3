using System.Data.Common;
using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>Turns what a driver gives into the values of a <see cref="RecordShape"/>.</summary>
internal static class SqlCells
{
    private const int LongestCell = 1 << 20;
    private const string Unreadable = "(unreadable)";

    /// <summary>
    /// A cell that cannot be read becomes text that says so: its row is rejected if a number or time is due there.
    /// </summary>
    public static object? Read(DbDataReader reader, int column, bool isInstant)
    {
        try
        {
            return reader.GetValue(column) switch
            {
                byte[] bytes => BinaryValue.Text(bytes),
                DBNull or Array => null,
                var value when isInstant && TimeOf(value) is { } time => new DateTimeOffset(time.Ticks, TimeSpan.Zero),
                TimeSpan time when time >= TimeSpan.Zero && time.Days == 0 => TimeOnly.FromTimeSpan(time),
                string { Length: > LongestCell } => "(too long)",
                Guid id => id.ToString(),
                var value when value is IConvertible or DateOnly or TimeOnly or DateTimeOffset => value,
                var other => Convert.ToString(other, CultureInfo.InvariantCulture),
            };
        }
        catch (Exception error)
            when (error is InvalidCastException or OverflowException or NotSupportedException or FormatException)
        {
            return reader.GetFieldType(column) == typeof(decimal) ? LongNumber(reader, column) : Unreadable;
        }
    }

    /// <summary>A time, also where a query has formatted it with its year first.</summary>
    public static DateTime? TimeOf(object? value) => value switch
    {
        DateTime time => time,
        string and [_, _, _, _, '-', ..] when DateTime.TryParse(
            (string)value, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time) => time,
        _ => null,
    };

    /// <summary>A division in PostgreSQL can give more places than a decimal has.</summary>
    private static object LongNumber(DbDataReader reader, int column)
    {
        try
        {
            return reader.GetFieldValue<double>(column);
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException)
        {
            return Unreadable;
        }
    }
}
