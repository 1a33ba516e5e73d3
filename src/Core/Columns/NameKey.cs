using System.Buffers;
using System.Text;

namespace LiveInsight.Core;

/// <summary>
/// A name's 64-bit key: a hash of its column and its text, without regard to case.
/// Any thread or process arrives at the same key, so names need no shared dictionary.
/// </summary>
internal static class NameKey
{
    public const long Unknown = 0;

    /// <summary>The key of a name as a user typed it, cleaned as readers clean what they store.</summary>
    public static long Of(Column column, ReadOnlySpan<char> text) =>
        Tidy(NameText.Clean(text)) is { IsEmpty: false } tidy ? OfTidy(column, tidy) : Unknown;

    public static long OfTidy(Column column, ReadOnlySpan<char> text)
    {
        if (column.DefaultName is { } usual && text.Equals(usual, StringComparison.OrdinalIgnoreCase))
        {
            return Unknown;
        }

        var folded = text.Length <= 128 ? stackalloc char[text.Length] : new char[text.Length];
        if (Ascii.ToUpper(text, folded, out _) != OperationStatus.Done)
        {
            text.ToUpperInvariant(folded);
        }

        return KeyHash.Of(folded, column.Seed);
    }

    /// <summary>Trims, and drops the <c>.0</c> that data frames append to whole-number ids.</summary>
    public static ReadOnlySpan<char> Tidy(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is not [.., '0'])
        {
            return text;
        }

        return text.TrimEnd('0') is [.. { IsEmpty: false } digits, '.'] && !digits.ContainsAnyExceptInRange('0', '9')
            ? digits
            : text;
    }
}
