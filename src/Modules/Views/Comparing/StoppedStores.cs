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

        bool HasStopped(string store, HashSet<DateOnly> days)
        {
            var last = days.Max();
            var isClosed = last < data.Last.AddDays(-LongestSilenceDays) || dates.Closed(store) <= data.Last;
            var hasMissedDay = finishedDays.Exists(day => day > last && AlwaysTradesOn(day.DayOfWeek, days, last));
            return store.Length > 0 && !isClosed && (hasMissedDay || silentOnLastDay.Contains(store));
        }

        var ends = activity.DaysByStore(recent)
            .Where(store => HasStopped(store.Key, store.Value))
            .GroupBy(store => store.Value.Max(), store => store.Key)
            .SelectMany(lastDay => EndsOf(lastDay.Key, [.. lastDay]));
        return [.. ends.OrderBy(store => store.Store, StringComparer.Ordinal)];
    }

    private IEnumerable<StoreEnd> EndsOf(DateOnly lastDay, string[] stores) => data.HasTimes
        ? activity.EndsOf(lastDay, stores)
        : stores.Select(store => new StoreEnd(store, calendar.Opening(lastDay.AddDays(1))));

    private static bool AlwaysTradesOn(DayOfWeek weekday, HashSet<DateOnly> days, DateOnly last) =>
        days.Count(day => day.DayOfWeek == weekday && day > last.AddDays(-7 * UsualWeeks)) == UsualWeeks;

    /// <summary>The stores whose last day ends in empty hours that were busy in the weeks before.</summary>
    private HashSet<string> SilentOnLastDay()
    {
        var hours = Enumerable.Range(0, UsualWeeks + 1)
            .Select(weeks => data.Last.AddDays(-7 * weeks))
            .SelectMany(day =>
                activity.Read(Activity.Within(new DateSpan(day, day)) with { By = ["store"], Window = Window.Hour }))
            .ToList();

        // There are none if the data was undone since its extent was read.
        var end = data.CutAt ?? hours.Select(hour => hour.Start).DefaultIfEmpty().Max();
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
