using System.Globalization;

namespace LiveInsight.Ingestion;

internal enum DecimalMark
{
    /// <summary>Only numbers that can be read one way are taken.</summary>
    Unsettled,

    /// <summary>The same, and 1.234 is a little over one.</summary>
    LikelyPoint,
    Point,
    Comma,
}

/// <summary>A number as people write it, taken apart.</summary>
/// <param name="Mark">
/// The decimal mark that it shows; if <paramref name="IsAmbiguous"/>, the mark in it, which may also group thousands.
/// </param>
/// <param name="Value">With <paramref name="Mark"/> as the decimal mark.</param>
internal readonly record struct NumberText(
    decimal Value, DecimalMark Mark, bool IsAmbiguous, bool IsPercent, string? Currency)
{
    private const int Longest = 64;

    private static readonly long[] Scales = [1_000_000, 100_000, 10_000, 1_000, 100, 10, 1];

    private static readonly HashSet<string> Units =
        Words.Set(
            "x pc pcs ea each unit units item items kg l stk st stuck ud uds un pz pce stuks s sec dbm nos kpl szt "
            + "adet шт 个 件 個 点 개");

    /// <summary>Reads a cell into a scaled value. Sets the currency only if the cell names one.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, DecimalMark mark, out long scaled, ref string? currency)
    {
        if (mark != DecimalMark.Unsettled && TryReadPlain(text, mark == DecimalMark.Comma ? ',' : '.', out scaled))
        {
            return true;
        }

        scaled = 0;
        if (Parse(text) is not { } number || number.Under(mark) is not { } value)
        {
            return false;
        }

        currency = number.Currency ?? currency;
        return Exact.TryFrom(value, out scaled);
    }

    public static NumberText? Parse(ReadOnlySpan<char> cell)
    {
        // Exports guard a cell such as -44 with an apostrophe, so that no spreadsheet takes it for a formula.
        cell = cell is ['\'', .. var guarded] ? guarded : cell;
        if (cell.Length is 0 or > Longest)
        {
            return null;
        }

        Span<char> narrow = stackalloc char[cell.Length];
        for (var index = 0; index < cell.Length; index++)
        {
            narrow[index] = NameText.Narrow(cell[index]);
        }

        var (first, last) = (narrow.IndexOfAnyInRange('0', '9'), narrow.LastIndexOfAnyInRange('0', '9'));
        if (first < 0)
        {
            // An accounting format writes zero as a dash beside the currency.
            return narrow.Contains('-') && Currencies.TryFind(narrow.Trim(" -"), out var code)
                ? new NumberText { Currency = code }
                : null;
        }

        first -= first > 0 && narrow[first - 1] is '.' or ',' && (first == 1 || !char.IsLetter(narrow[first - 2]))
            ? 1
            : 0;
        ReadOnlySpan<char> before = narrow[..first], after = narrow[(last + 1)..];

        // "12,-" is twelve with no cents.
        after = after is [',' or '.', '-', ..] ? after[1..].TrimStart('-') : after is "." ? default : after;
        var brackets = (before.Count('('), after.Count(')'));
        var minuses = before.Count('-') + after.Count('-') + brackets.Item1;
        if (minuses > 1 || brackets.Item1 != brackets.Item2 || ParseDigits(narrow[first..(last + 1)]) is not { } number)
        {
            return null;
        }

        before = before.Trim(" (-+");
        after = after.Trim(" )-");
        string? leading = null, trailing = null;
        var known = (before.IsEmpty || Currencies.TryFind(before, out leading))
            && (after is "" or "%" || Currencies.TryFind(after, out trailing) || Units.Contains(Letters.Key(after)));
        return known ? number with
        {
            Value = minuses == 1 ? -number.Value : number.Value,
            IsPercent = after is "%",
            Currency = leading ?? trailing
        } : null;
    }

    /// <summary>The value in a column with that decimal mark; null when the two disagree.</summary>
    public decimal? Under(DecimalMark column) => column switch
    {
        _ when Mark == DecimalMark.Unsettled || Mark == column => Value,
        DecimalMark.Point or DecimalMark.Comma => IsAmbiguous ? Value * 1000 : null,
        _ => !IsAmbiguous || (column, Mark) is (DecimalMark.LikelyPoint, DecimalMark.Point) ? Value : null,
    };

    private static bool TryReadPlain(ReadOnlySpan<char> text, char mark, out long scaled)
    {
        var start = text is ['-', ..] ? 1 : 0;
        var point = -1;
        long digits = 0;
        scaled = 0;
        for (var index = start; index < text.Length; index++)
        {
            var digit = (uint)(text[index] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[index] == mark && point < 0 && index > start)
            {
                point = index;
            }
            else
            {
                return false;
            }
        }

        var (whole, places) = point < 0 ? (text.Length - start, 0) : (point - start, text.Length - point - 1);
        if (whole is 0 or > 12 || places > 6)
        {
            return false;
        }

        scaled = (start == 1 ? -digits : digits) * Scales[places];
        return true;
    }

    private static NumberText? ParseDigits(ReadOnlySpan<char> text)
    {
        var exponent = text.IndexOfAny('e', 'E') is >= 0 and var at ? text[at..] : default;
        text = text[..^exponent.Length];
        var last = text.LastIndexOfAny('.', ',');
        var isDecimal = last >= 0 && text.Count(text[last]) == 1;
        var whole = isDecimal ? text[..last] : text;
        var fraction = isDecimal ? text[(last + 1)..] : default;
        if (fraction.ContainsAnyExceptInRange('0', '9') || !IsWellGrouped(whole))
        {
            return null;
        }

        Span<char> plain = stackalloc char[Longest + 2];
        var length = 0;
        foreach (var digit in whole)
        {
            plain[length] = digit;
            length += char.IsAsciiDigit(digit) ? 1 : 0;
        }

        var isAmbiguous = fraction.Length == 3 && exponent.IsEmpty && whole.Length is >= 1 and <= 3 && whole[0] != '0';
        plain[length++] = '.';
        fraction.CopyTo(plain[length..]);
        exponent.CopyTo(plain[(length + fraction.Length)..]);
        var mark = last < 0 ? DecimalMark.Unsettled
            : (text[last] == '.') == isDecimal ? DecimalMark.Point
            : DecimalMark.Comma;
        return decimal.TryParse(
            plain[..(length + fraction.Length + exponent.Length)], NumberStyles.Float, CultureInfo.InvariantCulture,
            out var value)
            ? new NumberText(value, mark, isAmbiguous, false, null)
            : null;
    }

    /// <summary>Digits in threes, or in the Indian twos and a last three, with one kind of mark between them.</summary>
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var mark = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || mark is not ('.' or ',' or ' ' or '\''))
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        foreach (var range in rest.Split(mark))
        {
            var group = rest[range];
            if (group.ContainsAnyExceptInRange('0', '9')
                || !(group.Length == 3 || (group.Length == 2 && mark == ',' && range.End.Value < rest.Length)))
            {
                return false;
            }
        }

        return true;
    }
}
