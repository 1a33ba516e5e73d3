using System.Globalization;

namespace LiveInsight.Ingestion;

/// <summary>Reads dates and times in the spellings that tills and spreadsheets use, under no culture.</summary>
internal static class TimeParser
{
    private const long Second = EventTime.MicrosPerSecond;
    private const int SerialOf1970 = 25_569;

    public static TimeText? Parse(ReadOnlySpan<char> text) =>
        text.Length is 0 or > 80 ? null : ParseIso(text) ?? ParseNumber(text) ?? ParseWords(text);

    /// <summary>The time of day in a column of its own, where 830 is half past eight.</summary>
    public static TimeText? ParseClock(ReadOnlySpan<char> text)
    {
        if (NameKey.Tidy(text) is { Length: >= 1 and <= 6 } digits && Whole(digits) is >= 0 and var number)
        {
            var clock = digits.Length <= 2 ? ClockOf(number, 0, 0)
                : digits.Length <= 4 ? ClockOf(number / 100, number % 100, 0)
                : ClockOf(number / 10_000, number / 100 % 100, number % 100);
            return clock is null ? null : new TimeText { Clock = clock };
        }

        return Parse(text is [_, _, '.', _, _] or [_, _, '.', _, _, '.', _, _] or [not '0', '.', _, _]
            ? text.ToString().Replace('.', ':')
            : text);
    }

    private static TimeText? ParseIso(ReadOnlySpan<char> text)
    {
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, ..] || Whole(text[..4]) is not (>= 1000 and var year)
            || TimeText.DayOf(year, Whole(text[5..7]), Whole(text[8..10])) is not { } day)
        {
            return null;
        }

        if (text.Length == 10)
        {
            return new TimeText { Day = day };
        }

        if (text[10..] is not [' ' or 'T', _, _, ':', _, _, ':', _, _, .. var rest]
            || ClockOf(Whole(text[11..13]), Whole(text[14..16]), Whole(text[17..19])) is not { } clock)
        {
            return null;
        }

        clock += TakeFraction(ref rest);
        var offset = rest is "Z" ? 0 : TakeOffset(ref rest);
        return rest is "" or "Z" ? new TimeText { Day = day, Clock = clock, Offset = offset } : null;
    }

    private static TimeText? ParseNumber(ReadOnlySpan<char> text)
    {
        text = NameKey.Tidy(text);
        if (text is ['1', '9', ..] or ['2', '0', ..]
            && (text.Length is 8 or 12 or 14 || text is [_, _, _, _, _, _, _, _, 'T' or ' ' or '_', _, ..])
            && TimeText.DayOf(Whole(text[..4]), Whole(text[4..6]), Whole(text[6..8])) is { } day)
        {
            var rest = text[8..].TrimStart("T _");
            return rest.IsEmpty ? new TimeText { Day = day, IsNumber = true }
                : ParseClock(rest.TrimEnd('Z')) is { HasDate: false } clock
                    ? clock with { Day = day, IsNumber = true, Offset = rest[^1] == 'Z' ? 0 : clock.Offset }
                : null;
        }

        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!decimal.TryParse(
            text.Count(',') == 1 ? text.ToString().Replace(',', '.') : text, Styles, CultureInfo.InvariantCulture,
            out var number))
        {
            return null;
        }

        if (number is < 1 or (>= 20_000 and < 80_000))
        {
            var (days, seconds) =
                Math.DivRem((long)Math.Round(number * EventTime.SecondsPerDay), EventTime.SecondsPerDay);
            return number < 1
                ? new TimeText { Clock = seconds * Second, IsNumber = true }
                : new TimeText
                {
                    Day = days - SerialOf1970,
                    Clock = seconds == 0 ? null : seconds * Second,
                    IsNumber = true,
                };
        }

        decimal? micros = number switch
        {
            >= 1e8m and < 1e10m => number * Second,
            >= 1e11m and < 1e13m => number * 1000,
            >= 1e14m and < 1e16m => number,
            >= 1e17m and < 1e19m => number / 1000,
            _ => null,
        };
        return (long?)micros is { } instant
            ? new TimeText
            {
                Day = instant / EventTime.MicrosPerDay,
                Clock = instant % EventTime.MicrosPerDay,
                Offset = 0,
                IsNumber = true,
            }
            : null;
    }

    private static TimeText? ParseWords(ReadOnlySpan<char> cell)
    {
        Span<char> narrow = stackalloc char[cell.Length];
        for (var index = 0; index < cell.Length; index++)
        {
            narrow[index] = NameText.Narrow(cell[index]);
        }

        ReadOnlySpan<char> text = narrow;
        Span<int> numbers = stackalloc int[3];
        var time = default(TimeText);
        var (count, month, yearFirst) = (0, 0, false);
        int? halfDay = null;
        while (!text.IsEmpty)
        {
            if (text is ['午', '前' or '後', ..] or ['上' or '下', '午', ..] or ['오', '전' or '후', ..])
            {
                // In East Asia, a.m. and p.m. come before the hour.
                halfDay = text[..2] is "午後" or "下午" or "오후" ? 12 : 0;
                text = text[2..];
            }
            else if (char.IsAsciiDigit(text[0]))
            {
                var digits = Digits(text);
                if (time.Clock is null && digits.Length <= 2
                    && IsClock(text[digits.Length..], dateIsDone: count + Math.Sign(month) == 3))
                {
                    if ((time.Clock = TakeClock(ref text, halfDay)) is null)
                    {
                        return null;
                    }

                    continue;
                }

                if (count == 3 || digits.Length is 3 or > 4)
                {
                    return null;
                }

                text = text[digits.Length..];
                if (digits is ['0', _, _, _] && count == 0)
                {
                    // 0001 is a placeholder for no date, and not the year 2001.
                    return null;
                }

                yearFirst |= count == 0 && digits.Length == 4;
                time.Separator = count == 0 && !text.IsEmpty ? text[0] : time.Separator;
                numbers[count++] = digits is ['0', '0', _, _] ? -1 : Whole(digits);
            }
            else if (text[0] is '+' or '-' && time.Clock is not null && time.Offset is null or 0
                && TakeOffset(ref text) is { } offset)
            {
                time.Offset = offset;
            }
            else if (text[0] == '(' && time.Offset is not null)
            {
                break;
            }
            else if (text[0] is ' ' or ',' or '.' or '/' or '-' or '_' or ':' or '(' or ')' or '[' or ']' or '\'' or '年'
                or '月' or '日'
                or '년' or '월' or '일' or '分' or '秒' or '분' or '초')
            {
                text = text[1..];
            }
            else if (!TakeWord(ref text, ref time, ref month))
            {
                return null;
            }
        }

        return WithDate(time, numbers[..count], month, yearFirst);
    }

    private static TimeText? WithDate(TimeText time, ReadOnlySpan<int> numbers, int month, bool yearFirst)
    {
        if (numbers is [var first, var second, var third] && month == 0 && !yearFirst)
        {
            time.Numbers = (first, second, third);
            return (time.DayUnder(DayOrder.Dmy) ?? time.DayUnder(DayOrder.Mdy) ?? time.DayUnder(DayOrder.Ymd)) is null
                ? null
                : time;
        }

        time.Day = (numbers.Length, month, yearFirst) switch
        {
            (3, 0, true) => TimeText.DayOf(numbers[0], numbers[1], numbers[2]),
            (2, > 0, true) => TimeText.DayOf(numbers[0], month, numbers[1]),
            (2, > 0, false) => TimeText.DayOf(numbers[1], month, numbers[0]),
            (2, 0, true) => TimeText.DayOf(numbers[0], numbers[1], 1),
            (1, > 0, true) => TimeText.DayOf(numbers[0], month, 1),
            _ => null,
        };
        return time.Day is not null || (numbers.IsEmpty && month == 0 && time.Clock is not null) ? time : null;
    }

    private static bool TakeWord(ref ReadOnlySpan<char> text, ref TimeText time, ref int month)
    {
        if (time.Clock is not null && text.Contains('/') && Zone.Find(text.TrimEnd("])").ToString()) is { } zone)
        {
            time.Zone = zone;
            text = default;
            return true;
        }

        var length = 0;
        while (length < text.Length
            && (char.IsLetter(text[length]) || text[length] is >= '\u0300' and <= '\u036F' or '°'))
        {
            length++;
        }

        var word = Letters.Key(text[..length]);
        text = text[length..];
        if (Lexicon.InCells(Topic.Months).TryGetValue(word, out var named))
        {
            // A first "mar" may have been a Tuesday.
            month = named;
        }
        else if (time.Clock is not null && ZoneNames.TryAbbreviation(word, out var offset))
        {
            time.Offset ??= offset;
        }
        else
        {
            return word.Length > 0 && Words.Is(Topic.CellDate, word);
        }

        return true;
    }

    private static bool IsClock(ReadOnlySpan<char> after, bool dateIsDone) =>
        after is [':' or 'h' or 'H' or 'u' or '時' or '时', >= '0' and <= '9', ..]
            || (dateIsDone && after is ['.' or '-', >= '0' and <= '9', ..])
            || TakeHalfDay(ref after) is not null;

    private static long? TakeClock(ref ReadOnlySpan<char> text, int? halfDay)
    {
        Span<int> parts = [0, 0, 0];
        var mark = '\0';
        for (var index = 0; index < 3; index++)
        {
            var digits = Digits(text);
            parts[index] = digits.Length <= 2 ? Whole(digits) : -1;
            text = text[digits.Length..];
            if (index == 2 || text is not [var next and (':' or '.' or '-' or 'h' or 'H' or 'u' or '時' or '时'),
                >= '0' and <= '9', ..]
                || (index == 1 && next != mark))
            {
                break;
            }

            mark = next;
            text = text[1..];
        }

        var fraction = TakeFraction(ref text);
        if ((TakeHalfDay(ref text) ?? halfDay) is { } half && parts[0] is >= 0 and <= 12)
        {
            parts[0] = (parts[0] % 12) + half;
        }

        return ClockOf(parts[0], parts[1], parts[2]) + fraction;
    }

    /// <summary>0 for a.m., 12 for p.m.</summary>
    private static int? TakeHalfDay(ref ReadOnlySpan<char> text)
    {
        if (text.TrimStart(' ') is [var half and ('a' or 'A' or 'p' or 'P'), .. var rest]
            && rest.TrimStart(". ") is ['m' or 'M', .. var after]
            && (after.IsEmpty || !char.IsLetter(after[0])))
        {
            text = after;
            return half is 'p' or 'P' ? 12 : 0;
        }

        return null;
    }

    private static long TakeFraction(ref ReadOnlySpan<char> text)
    {
        if (text is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return 0;
        }

        var digits = Digits(text[1..]);
        text = text[(digits.Length + 1)..];
        long micros = 0;
        for (var place = 0; place < 6; place++)
        {
            micros = (micros * 10) + (place < digits.Length ? digits[place] - '0' : 0);
        }

        return micros;
    }

    private static int? TakeOffset(ref ReadOnlySpan<char> text)
    {
        if (text is not [var sign and ('+' or '-'), .. var rest] || Digits(rest) is not { Length: 1 or 2 or 4 } digits)
        {
            return null;
        }

        rest = rest[digits.Length..];
        var (hours, minutes) = digits.Length == 4 ? Math.DivRem(Whole(digits), 100) : (Whole(digits), 0);
        if (digits.Length < 4 && rest is [':', _, _, ..])
        {
            minutes = Whole(rest[1..3]);
            rest = rest[3..];
        }

        if (hours > 14 || minutes is < 0 or > 59)
        {
            return null;
        }

        text = rest;
        return (sign == '-' ? -60 : 60) * ((hours * 60) + minutes);
    }

    private static long? ClockOf(int hour, int minute, int second) =>
        (hour, minute, second) is ( >= 0 and < 24, >= 0 and < 60, >= 0 and <= 60) or (24, 0, 0)
            ? ((hour * 3600L) + (minute * 60) + second) * Second
            : null;

    private static ReadOnlySpan<char> Digits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? text[..end] : text;

    /// <summary>A few digits' value; -1 for anything else.</summary>
    private static int Whole(ReadOnlySpan<char> digits)
    {
        var value = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            value = (value * 10) + digit - '0';
        }

        return value;
    }
}
