namespace LiveInsight.Forecasting.Models;

/// <summary>A store, or all of them together: when it trades, and what the features reference knows about it.</summary>
internal sealed class Place
{
    public const double WeeksPerMonth = 365.25 / 12 / 7;

    // With fewer lines than this on a usual day, a day with none is chance and not a closure.
    private const int LeastUsualLines = 5;

    private readonly Dictionary<long, long> lines;
    private readonly double[] weekdays = new double[7];
    private readonly bool closes;
    private readonly bool isMonthlyReport;
    private readonly long first;
    private readonly long asOf;

    /// <param name="lines">The number of sale lines on each day that had any.</param>
    /// <param name="asOf">The first day that is not known.</param>
    /// <param name="sold">
    /// What is being forecast, by recent day, for the share of a window that each weekday has.
    /// </param>
    public Place(Dictionary<long, long> lines, long asOf, IEnumerable<(long Day, double Value)>? sold = null)
    {
        (this.lines, this.asOf, first) = (lines, asOf, lines.Keys.DefaultIfEmpty(asOf).Min());
        var last = LastDay = lines.Keys.DefaultIfEmpty(asOf).Max();
        var isWeeklyReport = lines.Count >= 4 && lines.Keys.All(day => (day - first) % 7 == 0);
        isMonthlyReport = lines.Count >= 3
            && lines.Keys.Order().Zip(lines.Keys.Order().Skip(1), (day, next) => next - day).All(gap => gap >= 28);
        closes = isWeeklyReport
            || (lines.Count > 0 && lines.Values.Order().ElementAt(lines.Count / 2) >= LeastUsualLines);
        for (var weekday = 0; weekday < 7; weekday++)
        {
            var recent = Enumerable.Range(0, 26 * 7).Select(back => last - back)
                .Where(day => day >= first && day % 7 == weekday);
            weekdays[weekday] = closes && last - first >= 7 ? recent.Average(day => lines.GetValueOrDefault(day)) : 1;
        }

        // The lines keep a small say, so that no day on which the place trades counts for nothing.
        var byWeekday = (sold ?? [])
            .Where(day => day.Value > 0 && day.Day > last - ((last - first + 1) / 7 * 7))
            .ToLookup(day => day.Day % 7, day => day.Value);
        var (allSold, allLines) = (byWeekday.Sum(values => values.Sum()), weekdays.Sum());
        for (var weekday = 0; weekday < 7 && closes && allSold > 0; weekday++)
        {
            weekdays[weekday] = double.Lerp(weekdays[weekday] / allLines, byWeekday[weekday].Sum() / allSold, 0.9);
        }
    }

    /// <summary>A store that sells nothing for more days than this, while others trade on, has shut down.</summary>
    public const int LongestClosure = 35;

    public long FirstDay => first;

    public long LastDay { get; }

    /// <summary>
    /// For each numeric feature and period, how far its latest value before that period stood from its earlier ones.
    /// </summary>
    public IReadOnlyList<float[]> Features { get; init; } = [];

    /// <summary>Its public holidays, past and to come, by rising day.</summary>
    public IReadOnlyList<Holiday> Holidays { get; init; } = [];

    /// <summary>
    /// The trade to expect from one day up to another, in weeks: 1 for any seven days, less for a quiet few.
    /// </summary>
    public double Weeks(long from, long to)
    {
        double sum = 0;
        for (var day = from; day < to; day++)
        {
            sum += !isMonthlyReport
                ? weekdays[day % 7]
                : EventTime.Date(day).Day == Math.Min(28, EventTime.Date(first).Day) ? WeeksPerMonth : 0;
        }

        return isMonthlyReport ? sum : sum / weekdays.Sum();
    }

    public bool WasClosed(long from, long to)
    {
        while (from < to && !lines.ContainsKey(from))
        {
            from++;
        }

        return closes && from == to;
    }

    /// <summary>
    /// For a holiday that history has not met: how its trade on other holidays compared with the week before each. 1
    /// for any other day, and for a holiday that earlier years tell of.
    /// </summary>
    public double NewHolidayFactor(long day)
    {
        if (HolidayOn(day) is not { } holiday || PastHolidays.Any(past => past.Name == holiday.Name))
        {
            return 1;
        }

        var ratios = PastHolidays.Where(past => lines.ContainsKey(past.Day) && lines.ContainsKey(past.Day - 7))
            .Select(past => Math.Log((double)lines[past.Day] / lines[past.Day - 7])).ToList();
        return Math.Exp(ratios.Sum() / (ratios.Count + 1));
    }

    /// <summary>From the same weekday lately, and from the same date or holiday in earlier years.</summary>
    public double ChanceClosed(long day)
    {
        if (!closes)
        {
            return 0;
        }

        var date = EventTime.Date(day);
        var years = Enumerable.Range(1, 3)
            .Select(back => EventTime.Day(date.AddYears(-back)))
            .Where(then => then >= first && then < asOf)
            .ToList();
        var isFeast = date is { Month: 12, Day: 25 or 26 } or { Month: 1, Day: 1 };
        if (years.Count >= (isFeast ? 1 : 2)
            && years.TrueForAll(then => !lines.ContainsKey(then) && (isFeast || lines.ContainsKey(then - 7))))
        {
            return 1;
        }

        return Math.Max(ChanceClosedForHoliday(day), ChanceClosedForWeekday(day));
    }

    private IEnumerable<Holiday> PastHolidays =>
        Holidays.Where(holiday => holiday.Day >= first && holiday.Day <= LastDay);

    private Holiday? HolidayOn(long day) =>
        Holidays.Where(holiday => holiday.Day == day).Cast<Holiday?>().FirstOrDefault();

    private double ChanceClosedForHoliday(long day)
    {
        if (HolidayOn(day) is not { } holiday)
        {
            return 0;
        }

        // A holiday says nothing where it fell on a weekday that is closed anyway.
        var past = PastHolidays.Where(then => lines.ContainsKey(then.Day - 7) || lines.ContainsKey(then.Day))
            .Select(then => (then.Name, WasClosed: !lines.ContainsKey(then.Day))).ToList();
        if (past.FindLastIndex(then => then.Name == holiday.Name) is >= 0 and var latest)
        {
            return past[latest].WasClosed ? 0.8 : 0;
        }

        // Most shops shut on Christmas Day, even those that open on the odd other holiday.
        var isChristmas = EventTime.Date(day) is { Month: 12, Day: 25 };
        return (past.Count(then => then.WasClosed) + (isChristmas ? 3 : 0.0)) / (past.Count
            + (isChristmas ? 3.5 : 0.5));
    }

    private double ChanceClosedForWeekday(long day)
    {
        // A week with no trade at all is a holiday or a gap in the data, and says nothing about weekdays.
        double closed = 0, all = 0, weight = 1;
        for (var then = day - (7 * (((day - asOf) / 7) + 1)); then >= first && weight > 0.1; then -= 7)
        {
            if (lines.ContainsKey(then) || !WasClosed(then - 6, then))
            {
                (closed, all, weight) = (closed + (lines.ContainsKey(then) ? 0 : weight), all + weight, weight * 0.7);
            }
        }

        return all == 0 ? 0 : closed / all;
    }
}
