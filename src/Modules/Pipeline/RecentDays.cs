using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>The <see cref="RecentGroups"/> of the days that one table was last written to, in bounded memory.</summary>
internal sealed class RecentDays(TableSchema table)
{
    private const long MostBytes = 32 << 20;

    // A live stream stays on its days, so those are read whatever they hold. Other days must hold little to be worth
    // it.
    private const int MostLiveDays = 2;
    private const int MostLiveRows = 50_000;
    private const int MostRowsReadPerRow = 2;

    private readonly Dictionary<long, RecentGroups> filters = [];
    private long batches;

    /// <summary>
    /// The batch's groups that may be stored. Null when its days are not known, and would take too long to read.
    /// </summary>
    public Suspects? FindSuspects(IStoreReader store, ColumnBatch events)
    {
        var days = KeyIndex.Of(events.Values(Day)).Keys.ToArray();
        if (!TryRead(store, [.. days.Where(day => !filters.ContainsKey(day))], days.Length, events.Count))
        {
            return null;
        }

        batches++;
        var suspects = new Suspects();
        EachGroup(events, (filter, day, group) =>
        {
            filter.LastUsed = batches;
            if (filter.EarliestRevisionOf(group) is { } revision)
            {
                suspects.Add(group, day, revision);
            }
        });
        ForgetOldest();
        return suspects;
    }

    /// <summary>Keeps the filters complete. If the transaction then fails, they only suspect a little more.</summary>
    public void Note(ColumnBatch added, long revision) =>
        EachGroup(added, (filter, _, group) => filter.Add(group, revision));

    private bool TryRead(IStoreReader store, long[] missing, int daysInBatch, int rowsInBatch)
    {
        if (missing.Length == 0)
        {
            return true;
        }

        var stored = store.Query(
            $"SELECT local_day, "
            + $"count(*) FROM {table.Table} WHERE {new DayRange(missing.Min(), missing.Max()).Sql} GROUP BY 1",
            row => (Day: row.Whole(0), Rows: row.Whole(1))).IntersectBy(missing, day => day.Day).ToList();
        var isLive = daysInBatch <= MostLiveDays && rowsInBatch <= MostLiveRows;
        if (!isLive
            && (stored.Count > MostLiveDays || stored.Sum(day => day.Rows) > (long)rowsInBatch * MostRowsReadPerRow))
        {
            return false;
        }

        var read = missing.ToDictionary(day => day, _ => new RecentGroups());
        foreach (var (day, _) in stored)
        {
            foreach (var keys in store.Scan(table, new DayRange(day, day), [GroupKey]))
            {
                foreach (var group in KeyIndex.Of(keys.Values(GroupKey)).Keys)
                {
                    read[day].Add(group, revision: 0);
                }

                keys.Release();
            }
        }

        // Only now: a filter that a failure left half-read would miss keys.
        Array.ForEach(missing, day => filters[day] = read[day]);
        return true;
    }

    /// <summary>Visits each run of rows of one group, on the days that have a filter.</summary>
    private void EachGroup(ColumnBatch events, Action<RecentGroups, long, long> visit)
    {
        Span<long> days = events.Values(Day), groups = events.Values(GroupKey);
        for (var row = 0; row < groups.Length; row++)
        {
            if ((row == 0 || groups[row] != groups[row - 1] || days[row] != days[row - 1])
                && filters.TryGetValue(days[row], out var filter))
            {
                visit(filter, days[row], groups[row]);
            }
        }
    }

    private void ForgetOldest()
    {
        var excess = filters.Values.Sum(filter => filter.Bytes) - MostBytes;
        if (excess <= 0)
        {
            return;
        }

        foreach (var (day, filter) in filters.OrderBy(filter => filter.Value.LastUsed).ToList())
        {
            // However large today is, it stays.
            if (excess > 0 && filters.Count > MostLiveDays)
            {
                excess -= filter.Bytes;
                filters.Remove(day);
            }
        }
    }
}
