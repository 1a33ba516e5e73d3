namespace LiveInsight.Views;

/// <summary>
/// Finds the stores that have missed a day or some hours in which they always trade, while others' sales went on
/// arriving.
/// </summary>
internal sealed class StoppedStores(Activity activity, BusinessCalendar calendar, StoreDates dates, DataExtent data)
{
    /// <summary>A store that is silent for longer counts as closed.</summary>
    private const int LongestSilenceDays = 14;

    private const int UsualWeeks = 4;

    // A small shop has quiet hours by chance. A silence counts where each of the usual weeks had this many lines.
    private const int LeastExpectedLines = 20;

    public List<StoreEnd> Find()
    {
        var recent = new DateSpan(data.Last.AddDays(-LongestSilenceDays - (7 * UsualWeeks)), data.Last);
        var finishedDays = data.Days.Where(day => recent.Holds(day) && day < data.Horizon).ToList();
        var silentOnLastDay = data.HasTimes ? SilentOnLastDay() : [];
        var stopped = new List<StoreEnd>();
        foreach (var (store, days) in activity.DaysByStore(recent).Where(store => store.Key.Length > 0))
        {
            var last = days.Max();
            var isClosed = last < data.Last.AddDays(-LongestSilenceDays) || dates.Closed(store) <= data.Last;
            var hasMissedDay = finishedDays.Exists(day => day > last && AlwaysTradesOn(day.DayOfWeek, days, last));
            if (!isClosed && (hasMissedDay || silentOnLastDay.Contains(store)))
            {
                var end = data.HasTimes ? activity.EndOf(last, [new Filter("store", [store])]) : null;
                stopped.Add(new StoreEnd(store, end?.DateTime ?? calendar.Opening(last.AddDays(1))));
            }
        }

        return [.. stopped.OrderBy(store => store.Store, StringComparer.Ordinal)];
    }

    private static bool AlwaysTradesOn(DayOfWeek weekday, HashSet<DateOnly> days, DateOnly last) =>
        days.Count(day => day.DayOfWeek == weekday && day > last.AddDays(-7 * UsualWeeks)) == UsualWeeks;

    /// <summary>The stores whose last day ends in whole hours with no sale, which were busy in the weeks before.</summary>
    private HashSet<string> SilentOnLastDay()
    {
        var hours = Enumerable.Range(0, UsualWeeks + 1)
            .Select(weeks => data.Last.AddDays(-7 * weeks))
            .SelectMany(day =>
                activity.Read(Activity.Within(new DateSpan(day, day)) with { By = ["store"], Window = Window.Hour }))
            .ToList();
        var end = data.CutAt ?? hours.Max(hour => hour.Start);
        return [.. hours.GroupBy(hour => hour.Store).Where(own => IsSilent([.. own], end)).Select(own => own.Key)];
    }

    private bool IsSilent(List<ActivityRow> hours, DateTimeOffset end)
    {
        var latest = hours.MaxBy(hour => hour.Start)!;
        var silentFrom = latest.Day == data.Last ? latest.Start.DateTime.AddHours(1) : DateTime.MinValue;
        var endOnOwnClock = end.ToOffset(latest.Start.Offset).DateTime;

        bool WasBusy(int weeksAgo) => LeastExpectedLines <= hours
            .Where(hour => hour.Day == data.Last.AddDays(-7 * weeksAgo))
            .Select(hour => (Start: hour.Start.DateTime.AddDays(7 * weeksAgo), hour.Count))
            .Where(hour => hour.Start >= silentFrom && hour.Start.AddHours(1) <= endOnOwnClock)
            .Sum(hour => hour.Count);

        return Enumerable.Range(1, UsualWeeks).All(WasBusy);
    }
}
