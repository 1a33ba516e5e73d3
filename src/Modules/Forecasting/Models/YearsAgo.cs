namespace LiveInsight.Forecasting.Models;

/// <summary>
/// Says what a series did at the same time of an earlier year. A holiday's effect is taken out of the period in which
/// it fell then, and put into the period in which it falls now.
/// </summary>
internal sealed class YearsAgo
{
    public const int MostYears = 2;

    // A flagged holiday is taken for the same as one that fell within this many days of a year earlier.
    private const int FurthestMove = 35;

    private readonly Periods periods;
    private readonly Cadence cadence;
    private readonly bool[] isHoliday;

    // For each number of years and each period of a holiday, the period that had the same place in it then; else -1.
    private readonly int[][] counterparts;

    public YearsAgo(Periods periods, IReadOnlyList<long> flagged, IReadOnlyList<Holiday> holidays)
    {
        (this.periods, cadence) = (periods, periods.Cadence);
        isHoliday = new bool[periods.Count];
        counterparts = [.. Enumerable.Range(0, MostYears).Select(_ => Enumerable.Repeat(-1, periods.Count).ToArray())];
        var isDaily = cadence.Window == Window.Day;
        AddYearly(Easter, isDaily ? (7, 1) : cadence.Window == Window.Week ? (3, 1) : (0, 0));
        if (cadence.Window != Window.Month)
        {
            AddYearly(Thanksgiving, isDaily ? (1, 4) : (0, 0));
        }

        if (isDaily)
        {
            AddYearly(year => new DateOnly(year, 12, 25), (4, 8));
            var byName = holidays.ToLookup(holiday => (holiday.Name, EventTime.Date(holiday.Day).Year));
            foreach (var (day, name) in holidays)
            {
                Add(day, (0, 0), years =>
                    byName[(name, EventTime.Date(day).Year - years)].Select(then => (long?)then.Day).FirstOrDefault());
            }
        }

        // Christmas keeps its date, which weeks follow by taking a part of each neighbour.
        var moving = flagged
            .Where(day =>
                cadence.Window != Window.Month
                    && EventTime.Date(day) is not ({ Month: 12, Day: >= 20 } or { Month: 1, Day: <= 2 }))
            .ToList();
        foreach (var day in moving)
        {
            Add(day, (0, 0), years => moving
                .Select(then => (Day: (long?)then, Distance: Math.Abs(day - (364 * years) - then)))
                .Where(then => then.Distance <= FurthestMove)
                .OrderBy(then => then.Distance)
                .FirstOrDefault().Day);
        }
    }

    public bool IsHoliday(int period) => isHoliday[period];

    /// <summary>A value for every period; NaN where history does not reach.</summary>
    public float[] Align(float[] values, int years)
    {
        var aligned = new float[periods.Count];
        for (var period = 0; period < aligned.Length; period++)
        {
            var then = period - (years * cadence.Year);
            if (then < 0)
            {
                aligned[period] = float.NaN;
                continue;
            }

            var usual = Usual(values, then,
                daysOff: (int)(EventTime.Day(periods.Date(period).AddYears(-years)) - periods.Start(then)));
            var effect = counterparts[years - 1][period] is >= 0 and var holiday
                ? At(values, holiday) - Ordinary(values, holiday)
                : 0;
            aligned[period] = Math.Max(0, usual + (float.IsNaN(effect) ? 0 : effect));
        }

        return aligned;
    }

    /// <summary>The Western one, by Gauss's rule as Lichtenberg completed it.</summary>
    public static DateOnly Easter(int year)
    {
        var (century, cycle) = (year / 100, year % 19);
        var leapsDropped = ((3 * century) + 3) / 4;
        var moonAge = ((19 * cycle) + 15 + leapsDropped - (((8 * century) + 13) / 25)) % 30;
        var fullMoon = new DateOnly(year, 3, 21).AddDays(moonAge - ((moonAge + (cycle / 11)) / 29));
        return fullMoon.AddDays(7 - (int)fullMoon.DayOfWeek);
    }

    /// <summary>The fourth Thursday of November, which Black Friday follows in many countries.</summary>
    private static DateOnly Thanksgiving(int year) =>
        Enumerable.Range(22, 7).Select(day => new DateOnly(year, 11, day))
            .First(date => date.DayOfWeek == DayOfWeek.Thursday);

    private static float At(float[] values, int period) =>
        period >= 0 && period < values.Length ? values[period] : float.NaN;

    private static float Mean(params ReadOnlySpan<(float Value, float Weight)> terms)
    {
        float sum = 0, weights = 0;
        foreach (var (value, weight) in terms)
        {
            (sum, weights) = float.IsNaN(value) ? (sum, weights) : (sum + (value * weight), weights + weight);
        }

        return sum / weights;
    }

    /// <summary>
    /// A day is steadied by its weekday before and after. A week is moved by the day or two that 52 weeks miss a year
    /// by.
    /// </summary>
    private float Usual(float[] values, int then, int daysOff)
    {
        const float Trace = 1e-4f;
        var (before, after) = cadence.Window == Window.Day
            ? (0.3f, 0.3f)
            : (Math.Max(Trace, -daysOff / 7f), Math.Max(Trace, daysOff / 7f));
        return Mean(
            (Ordinary(values, then), 1 - before - after),
            (Ordinary(values, then - cadence.Cycle), before),
            (Ordinary(values, then + cadence.Cycle), after));
    }

    /// <summary>The value without a holiday: a straight line between the ordinary periods on either side.</summary>
    private float Ordinary(float[] values, int period)
    {
        if (period < 0 || period >= values.Length || !isHoliday[period])
        {
            return At(values, period);
        }

        int Nearest(int step)
        {
            var found = period;
            while (found >= 0 && found < isHoliday.Length && isHoliday[found])
            {
                found += step;
            }

            return found;
        }

        var (before, after) = (Nearest(-cadence.Cycle), Nearest(cadence.Cycle));
        return Mean((At(values, before), after - period), (At(values, after), period - before));
    }

    private void AddYearly(Func<int, DateOnly> dateIn, (int Before, int After) span)
    {
        for (var year = periods.Date(0).Year - 1; year <= periods.Date(periods.Count).Year; year++)
        {
            Add(EventTime.Day(dateIn(year)), span, years => EventTime.Day(dateIn(year - years)));
        }
    }

    private void Add(long day, (int Before, int After) span, Func<int, long?> dayYearsAgo)
    {
        var centre = periods.IndexOf(day);
        for (var offset = -span.Before; offset <= span.After && centre >= 0 && centre < periods.Count; offset++)
        {
            if (centre + offset is var period && (period < 0 || period >= periods.Count || isHoliday[period]))
            {
                continue;
            }

            isHoliday[period] = true;
            for (var years = 1; years <= MostYears; years++)
            {
                counterparts[years - 1][period] =
                    dayYearsAgo(years) is { } then && periods.IndexOf(then) is >= 0 and var index
                    ? index + offset
                    : -1;
            }
        }
    }
}
