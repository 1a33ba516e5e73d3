using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>A value of the cursor column, as text that can be stored and that PostgreSQL reads as the column's type.</summary>
internal sealed record CursorValue(string Text)
{
    /// <summary>A decimal or a <see cref="DateTime"/>.</summary>
    public IComparable Value =>
        decimal.TryParse(Text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
        ? number
        : DateTime.Parse(Text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);

    public static bool CanHold(Type type) =>
        type == typeof(DateOnly)
            || Type.GetTypeCode(type) is (>= TypeCode.SByte and <= TypeCode.UInt64) or TypeCode.Decimal or TypeCode.DateTime;

    public static CursorValue? Of(object? value) => value switch
    {
        null or DBNull => null,
        DateTime or DateOnly => new(((IFormattable)value).ToString("O", CultureInfo.InvariantCulture)),
        _ => new(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };
}

/// <summary>The rows with a cursor above one value, up to and including another. Null is before all rows.</summary>
internal readonly record struct CursorRange(CursorValue? Above, CursorValue UpTo);
