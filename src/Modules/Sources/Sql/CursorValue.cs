using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>
/// A value of the cursor column, as text that can be stored and that PostgreSQL reads as the column's type.
/// </summary>
internal sealed record CursorValue(string Text)
{
    /// <summary>A decimal or a <see cref="DateTime"/>.</summary>
    public IComparable Value => decimal.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number
        : DateTime.Parse(Text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);

    public static bool CanHold(Type type) =>
        type == typeof(DateOnly) || type == typeof(DateTimeOffset)
            || Type.GetTypeCode(type) is (>= TypeCode.SByte and <= TypeCode.UInt64)
                or TypeCode.Decimal or TypeCode.DateTime;

    public static CursorValue? Of(object? value) => value switch
    {
        null or DBNull => null,
        DateTime or DateOnly or DateTimeOffset =>
            new(((IFormattable)value).ToString("O", CultureInfo.InvariantCulture)),
        string text when IsSortableTime(text) => new(text),
        string or byte[] => throw new UsageException(
            "The cursor holds text that does not sort as time does. "
            + "Choose a whole number, or a time written as 2025-03-01 09:30:00."),
        _ => new(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };

    private static bool IsSortableTime(string text) =>
        text is [_, _, _, _, '-', _, _, '-', ..] && DateTime.TryParse(text, CultureInfo.InvariantCulture, out _);
}

/// <summary>The rows with a cursor above one value, up to and including another. Null is before all rows.</summary>
internal readonly record struct CursorRange(CursorValue? Above, CursorValue UpTo);
