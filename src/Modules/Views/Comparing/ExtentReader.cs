namespace LiveInsight.Views;

/// <summary>Finds where a dataset begins and ends, by asking it ordinary queries.</summary>
internal sealed class ExtentReader(Activity activity, BusinessCalendar calendar)
{
    private const int UsualWeeks = 4;

    // A day is finished once less than this share of its usual trade is still to come.
    private const decimal NegligibleShare = 0.02m;

    // A small shop's last sale comes early by chance. Its day is unfinished only with this much of it to come.
    private const decimal SmallShopShare = 0.25m, SmallShopLines = 10;

    // Dates with no time all read as the day's start. Real trade at that hour is never this much of the whole.
    private const decimal ShareOfDatesAlone = 0.9m;

    public DataExtent Read(DateTimeOffset now, Zone defaultZone)
    {
        var daily = activity.Read(new Query("") { Window = Window.Day });
        if (daily.Count == 0)
        {
            var local = defaultZone.ToLocal(now);
            return new DataExtent([], calendar.DateOf(local.DateTime)) { Offset = local.Offset };
        }

        List<DateOnly> days = [.. daily.Select(row => row.Day).Distinct().Order()];
        var (last, offset) = (days[^1], daily.MaxBy(row => row.Start)!.Start.Offset);
        var hourly = activity.Read(
            Activity.Within(new DateSpan(last.AddDays(-7 * UsualWeeks), last)) with { Window = Window.Hour });
        var extent = new DataExtent(days, calendar.DateOf(now.ToOffset(offset).DateTime))
        {
            Spacing = SpacingOf(days),
            Offset = offset,
            HasTimes = hourly.Where(IsAtDayStart)
                .Sum(row => row.Count) < ShareOfDatesAlone * hourly.Sum(row => row.Count),
        };
        if (extent.HasTimes && activity.EndOf(last, []) is { } end)
        {
            var (share, linesToCome) = UsualTradeAt(end.DateTime, last, daily);
            var mostToCome = linesToCome < SmallShopLines ? SmallShopShare : NegligibleShare;
            if (last >= extent.Today || 1 - share > mostToCome)
            {
                return extent with { CutAt = end, ShareOfLastDay = share, Horizon = last };
            }
        }

        return extent with { Horizon = NextTradingDay(extent) };
    }

    /// <summary>The lower quartile of the gaps, which a shop's closing days do not move.</summary>
    private static int SpacingOf(List<DateOnly> days)
    {
        var gaps = days.Zip(days.Skip(1), (day, next) => next.DayNumber - day.DayNumber).Order().ToList();
        return gaps.Count > 2 ? gaps[gaps.Count / 4] : 1;
    }

    private DateOnly NextTradingDay(DataExtent data)
    {
        if (data.Spacing >= 28)
        {
            return calendar.SpanOf(Window.Month, data.Last).Last.AddDays(1);
        }

        if (data.First > data.Last.AddDays(-14))
        {
            return data.Last.AddDays(1);
        }

        var weekdays = data.Days.Where(day => day > data.Last.AddDays(-7 * UsualWeeks)).Select(day => day.DayOfWeek)
            .ToList();
        return Enumerable.Range(1, 7).Select(data.Last.AddDays).First(day => weekdays.Contains(day.DayOfWeek));
    }

    private bool IsAtDayStart(ActivityRow hour) =>
        hour.Start.Hour == 0 || hour.Start.DateTime == calendar.Opening(hour.Day);

    /// <summary>By the same weekday of the weeks before, or by the latest days where there is none.</summary>
    private (decimal ShareDone, decimal LinesToCome) UsualTradeAt(DateTime end, DateOnly last, List<ActivityRow> daily)
    {
        var earlier = daily.Where(row => row.Day < last && row.Day >= last.AddDays(-7 * UsualWeeks))
            .GroupBy(row => row.Day).ToList();
        var sameWeekday = earlier.FindAll(day => day.Key.DayOfWeek == last.DayOfWeek);
        var usual = (sameWeekday.Count > 0 ? sameWeekday : earlier).TakeLast(UsualWeeks).ToList();
        var elapsed = end - calendar.Opening(last);
        decimal CountBefore(DateOnly day) => activity
            .Read(new Query("") { From = TimeBound.Local(day), To = TimeBound.Local(calendar.Opening(day) + elapsed) })
            .Sum(row => row.Count);

        var all = usual.Sum(day => day.Sum(row => row.Count));
        var done = usual.Sum(day => CountBefore(day.Key));
        return all == 0 ? (1, 0) : (done / all, (all - done) / usual.Count);
    }
}
