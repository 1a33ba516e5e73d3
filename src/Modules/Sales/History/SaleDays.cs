namespace LiveInsight.Sales;

internal sealed class SaleDays : ISaleDays
{
    public long LastDay(IStoreReader store, long until) =>
        store.Whole("SELECT max(local_day) FROM sale_lines WHERE local_day <= $1", until);

    public List<(long Day, long At)> Closings(IStoreReader store, DayRange days) => store.Query(
        $"""
        SELECT local_day, max(occurred_at + utc_offset * 1000000) FROM sale_lines
        WHERE {days.Sql} GROUP BY 1 ORDER BY 1
        """,
        row => (row.Whole(0), row.Whole(1) - (row.Whole(0) * EventTime.MicrosPerDay)));

    public List<(long Store, long Zone)> Zones(IStoreReader store, DayRange days) => store.Query(
        $"SELECT store, time_zone FROM sale_lines WHERE {days.Sql} GROUP BY 1, 2 ORDER BY count(*) DESC, 1, 2",
        row => (row.Whole(0), row.Whole(1)));

    public (long Lines, long Revision) Version(IStoreReader store, long before) => store.Query(
        "SELECT count(*), max(revision) FROM sale_lines WHERE local_day < $1",
        row => (row.Whole(0), row.Whole(1)),
        before)[0];
}
