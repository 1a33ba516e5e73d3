using System.Buffers;
using System.Globalization;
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
        var status = Utf8.ToUtf16(text, Row.Reserve(text.Length), out _, out var written, replaceInvalidSequences: false);
        Row.Keep(status == OperationStatus.Done ? written : throw new InvalidDataException("a string is not UTF-8"));
    }

    public void AddNumber(long digits, int scale)
    {
        var room = Row.Reserve(LongestNumber)[..LongestNumber];
        var (start, rest) = (room.Length, digits < 0 ? 0 - (ulong)digits : (ulong)digits);
        for (var place = 0; rest > 0 || place <= scale; place++)
        {
            if (place == scale && place > 0)
            {
                room[--start] = '.';
            }

            (rest, var digit) = Math.DivRem(rest, 10);
            room[--start] = (char)('0' + digit);
        }

        if (digits < 0)
        {
            room[--start] = '-';
        }

        room[start..].CopyTo(room);
        Row.Keep(room.Length - start, isNumber: true);
    }

    public void AddInstant(DateTime utc)
    {
        if (utc != instant.Utc || instant.Length == 0)
        {
            new DateTimeOffset(utc, TimeSpan.Zero).TryFormat(instantText, out var length, "O", CultureInfo.InvariantCulture);
            instant = (utc, length);
        }

        Row.Add(instantText.AsSpan(0, instant.Length));
    }

    public void AddValue(object? value) => Row.AddValue(value);
}
