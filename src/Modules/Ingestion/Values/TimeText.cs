namespace LiveInsight.Ingestion;

internal enum DayOrder
{
    /// <summary>Only dates that can be read one way are taken.</summary>
    Unsettled,
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A date, a time of day or both, taken apart. <see cref="TimeParser"/> makes them.</summary>
internal record struct TimeText
{
    /// <summary>Days since 1970, when the text leaves no doubt.</summary>
    public long? Day { get; set; }

    /// <summary>The three numbers of a date such as 01/02/25, whose order the column must tell.</summary>
    public (int First, int Second, int Third)? Numbers { get; set; }

    public char Separator { get; set; }

    /// <summary>Microseconds since midnight.</summary>
    public long? Clock { get; set; }

    /// <summary>Seconds ahead of UTC.</summary>
    public int? Offset { get; set; }

    public Zone? Zone { get; set; }

    /// <summary>It was a bare number: an epoch, a spreadsheet's serial, or 20250301.</summary>
    public bool IsNumber { get; set; }

    public readonly bool HasDate => Day is not null || Numbers is not null;

    public static long? DayOf(int year, int month, int day)
    {
        year += year is >= 100 or < 0 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1000 and <= 9000 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? EventTime.Day(new DateOnly(year, month, day))
            : null;
    }

    public readonly long? DayUnder(DayOrder order)
    {
        if (Numbers is not var (first, second, third))
        {
            return Day;
        }

        return order switch
        {
            DayOrder.Dmy => DayOf(third, second, first),
            DayOrder.Mdy => DayOf(third, first, second),
            DayOrder.Ymd => DayOf(first, second, third),
            _ when Separator == '.' || first == second || first > 12 => DayOf(third, second, first),
            _ => second > 12 ? DayOf(third, first, second) : null,
        };
    }
}
