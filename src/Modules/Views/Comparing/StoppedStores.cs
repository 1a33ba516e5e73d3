namespace LiveInsight.Views;

/// <summary>
/// Finds the stores that have missed a day on which they always trade, while others' sales went on arriving.
/// </summary>
internal sealed class StoppedStores(Activity activity, BusinessCalendar calendar, StoreDates dates, DataExtent data)
{
    /// <summary>A store that is silent for longer counts as closed.</summary>
    private const int LongestSilenceDays = 14;

    private const int UsualWeeks = 4;

    // Fewer lines than this by some time of day is no reason to expect any by then.
    private const int LeastExpectedLines = 5;

    public List<StoreEnd> Find()
    {
        var recent = new DateSpan(data.Last.AddDays(-LongestSilenceDays - (7 * UsualWeeks)), data.Last);
        var tradingDays = data.Days.Where(recent.Holds).ToList();
        var dueByNow = new Lazy<HashSet<string>>(DueByNow);
        var stopped = new List<StoreEnd>();
        foreach (var (store, days) in activity.DaysByStore(recent).Where(store => store.Key.Length > 0))
        {
            var last = days.Max();
            if (last < data.Last.AddDays(-LongestSilenceDays) || dates.Closed(store) <= data.Last)
            {
                continue;
            }

            bool IsMissed(DateOnly day) =>
                day > last && AlwaysTradesOn(day.DayOfWeek, days, last)
                    && (day < data.Horizon || dueByNow.Value.Contains(store));

            if (tradingDays.Exists(IsMissed))
            {
                var end = data.HasTimes ? activity.EndOf(last, [new Filter("store", [store])]) : null;
                stopped.Add(new StoreEnd(store, end?.DateTime ?? calendar.Opening(last.AddDays(1))));
            }
        }

        return [.. stopped.OrderBy(store => store.Store, StringComparer.Ordinal)];
    }

    private static bool AlwaysTradesOn(DayOfWeek weekday, HashSet<DateOnly> days, DateOnly last) =>
        days.Count(day => day.DayOfWeek == weekday && day > last.AddDays(-7 * UsualWeeks)) == UsualWeeks;

    /// <summary>
    /// The stores that had begun to trade by the time at which the unfinished day ends, a week earlier.
    /// </summary>
    private HashSet<string> DueByNow()
    {
        var weekEarlier = new Query("")
        {
            By = ["store"],
            From = TimeBound.Local(data.Last.AddDays(-7)),
            To = TimeBound.Local(data.CutAt!.Value.DateTime.AddDays(-7)),
        };
        return [.. activity.Read(weekEarlier).Where(row => row.Count >= LeastExpectedLines).Select(row => row.Store)];
    }
}
