using System.Globalization;
using static System.FormattableString;

namespace LiveInsight.Sales;

/// <summary>
/// Names one transaction in an address: its business day, its group and, for a line with no id, which twin.
/// </summary>
internal readonly record struct ReceiptKey(long Day, long Group, long Twin)
{
    public static ReceiptKey Of(ColumnBatch lines, int row) => new(
        lines[EventColumns.Day, row],
        lines[EventColumns.GroupKey, row],
        lines[EventColumns.GroupKey, row] == lines[EventColumns.ContentKey, row]
            ? lines[EventColumns.Occurrence, row]
            : 0);

    public static ReceiptKey Parse(string text)
    {
        var parts = text.Split('-').Select(Hexadecimal);
        return parts.ToList() is [{ } day, { } group, { } twin]
            ? new ReceiptKey(day, group, twin)
            : throw new NotFoundException($"'{text}' names no receipt. Take it from the column 'receipt' of a search.");
    }

    public override string ToString() => Invariant($"{Day:x}-{Group:x}-{Twin:x}");

    private static long? Hexadecimal(string text) =>
        long.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value) ? value : null;
}
