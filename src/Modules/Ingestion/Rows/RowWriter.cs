using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace LiveInsight.Ingestion;

/// <summary>Writes typed values into a row, as the same text that <see cref="Row.AddValue"/> gives them.</summary>
internal sealed class RowWriter : ICellWriter
{
    private const int LongestNumber = 32;

    // The lines of a receipt share their time.
    private readonly char[] instantText = new char[40];
    private (DateTime Utc, int Length) instant;

    public Row Row { get; set; } = new();

    public void AddText(ReadOnlySpan<byte> text)
    {
        var room = Row.Reserve(text.Length);
        var isText = Ascii.ToUtf16(text, room, out var written) == OperationStatus.Done
            || Utf8.ToUtf16(text, room, out _, out written, replaceInvalidSequences: false) == OperationStatus.Done;
        Row.Keep(isText ? written : throw new InvalidDataException("a string is not UTF-8"));
    }

    public void AddNumber(long digits, int scale)
    {
        var room = Row.Reserve(LongestNumber);
        var rest = digits < 0 ? 0 - (ulong)digits : (ulong)digits;
        var places = scale + 1;
        for (var (count, left) = (1, rest); left >= 10; left /= 10)
        {
            places = Math.Max(places, ++count);
        }

        var length = (digits < 0 ? 1 : 0) + places + (scale > 0 ? 1 : 0);
        room[0] = '-';
        for (var (place, next) = (0, length); place < places; place++)
        {
            if (place == scale && place > 0)
            {
                room[--next] = '.';
            }

            (rest, var digit) = Math.DivRem(rest, 10);
            room[--next] = (char)('0' + digit);
        }

        Row.Keep(length, isNumber: true);
    }

    public void AddInstant(DateTime utc)
    {
        if (utc != instant.Utc || instant.Length == 0)
        {
            new DateTimeOffset(utc, TimeSpan.Zero)
                .TryFormat(instantText, out var length, "O", CultureInfo.InvariantCulture);
            instant = (utc, length);
        }

        Row.Add(instantText.AsSpan(0, instant.Length));
    }

    public void AddValue(object? value) => Row.AddValue(value);
}
