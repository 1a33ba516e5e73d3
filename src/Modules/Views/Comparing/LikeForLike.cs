namespace LiveInsight.Views;

/// <summary>Sorts the stores of two periods into those that traded through both, and the others.</summary>
internal sealed class LikeForLike(Activity activity, StoreDates dates, Comparison plan)
{
    private const int ShortestPauseDays = 7;

    private readonly DateSpan now = plan.Known, before = plan.Before!.Value;
    private readonly List<DateOnly> daysNow = [.. plan.Extent.Days.Where(plan.Known.Holds)];
    private readonly List<DateOnly> daysBefore = [.. plan.Extent.Days.Where(plan.Before!.Value.Holds)];

    /// <summary>Every store with something in either period; null for one that is like for like.</summary>
    public Dictionary<string, Absence?> Sort()
    {
        var (current, earlier) = (activity.DaysByStore(now), activity.DaysByStore(before));
        var older = activity.Stores(new Query("") { To = TimeBound.Local(before.First) });
        var later = activity.Stores(new Query("") { From = TimeBound.Local(now.Last.AddDays(1)) });
        return current.Keys.Union(earlier.Keys).ToDictionary(store => store, store => AbsenceOf(
            store,
            [.. current.GetValueOrDefault(store) ?? [], .. earlier.GetValueOrDefault(store) ?? []],
            tradedEarlier: older.Contains(store),
            tradedLater: later.Contains(store)));
    }

    private Absence? AbsenceOf(string store, HashSet<DateOnly> traded, bool tradedEarlier, bool tradedLater)
    {
        // A weekday on which it never trades is not missed, and nor is a day that is not over.
        var weekdays = traded.Select(day => day.DayOfWeek).ToHashSet();
        bool IsMissed(DateOnly day) => weekdays.Contains(day.DayOfWeek) && day < plan.Extent.Horizon;

        var (first, last) = (traded.Min(), traded.Max());

        // A store that often has a day with no sale has not opened or closed for missing one more.
        var usualGap = LongestGap(traded, day => day > first && day < last && IsMissed(day));
        bool IsLongSilence(IEnumerable<DateOnly> days) => days.Count(IsMissed) > usualGap;

        var hasOpened = dates.Opened(store) is { } opened
            ? opened > before.First
            : !tradedEarlier && (first > before.Last || IsLongSilence(daysBefore.Where(day => day < first)));
        if (hasOpened)
        {
            return Absence.Opened;
        }

        if (plan.Stopped.Any(stopped => stopped.Store == store))
        {
            return Absence.Stopped;
        }

        var hasClosed = dates.Closed(store) is { } closed
            ? closed < now.Last
            : !tradedLater && (last < now.First
                ? !MayYetTradeToday(store)
                : IsLongSilence(daysNow.Where(day => day > last)));
        if (hasClosed)
        {
            return Absence.Closed;
        }

        return HasPause(daysBefore, traded) || HasPause(daysNow, traded) ? Absence.Paused : null;
    }

    private bool MayYetTradeToday(string store) =>
        daysNow.Count > 0 && daysNow.TrueForAll(day => day >= plan.Extent.Horizon) && TradedLately(store);

    /// <summary>The most days that it missed between two on which it traded.</summary>
    private int LongestGap(HashSet<DateOnly> traded, Func<DateOnly, bool> isMissed)
    {
        var (longest, gap) = (0, 0);
        foreach (var day in daysBefore.Union(daysNow))
        {
            gap = traded.Contains(day) ? 0 : gap + (isMissed(day) ? 1 : 0);
            longest = Math.Max(longest, gap);
        }

        return longest;
    }

    /// <summary>Early in the morning a store that has yet to open has not closed down.</summary>
    private bool TradedLately(string store) => activity
        .Stores(new Query("")
        {
            From = TimeBound.Local(now.First.AddDays(-ShortestPauseDays)),
            Where = [new(activity.Place!, [store])]
        })
        .Count > 0;

    /// <summary>It has nothing in the whole period, or for a week in which others traded.</summary>
    private bool HasPause(List<DateOnly> tradingDays, HashSet<DateOnly> traded)
    {
        DateOnly? silentSince = null;
        foreach (var day in tradingDays)
        {
            silentSince = traded.Contains(day) ? null : silentSince ?? day;
            if (day.DayNumber - silentSince?.DayNumber + plan.Extent.Spacing >= ShortestPauseDays)
            {
                return true;
            }
        }

        return tradingDays.Count > 0 && !tradingDays.Exists(traded.Contains);
    }
}
