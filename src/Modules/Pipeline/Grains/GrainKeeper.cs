using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace LiveInsight.Pipeline;

/// <summary>
/// Surrounds each change of history with what <see cref="CoarserReports"/> needs before and after it.
/// </summary>
internal sealed class GrainKeeper(CoarserReports reports)
{
    /// <summary>The end of a file can change any of its days.</summary>
    private readonly ConditionalWeakTable<FileLoad, Reach> files = [];

    public void Commit(IStoreWriter store, PipelineBatch batch, Action write)
    {
        // Each file is told what it caused. One with coarse rows comes first, as it is those that give way.
        var changes = ChangesIn(batch).OrderBy(change => !change.Reach.HasCoarse).ToList();
        changes.ForEach(change => BringBack(store, change.Reach, change.Last.Revenue));
        write();
        foreach (var (reach, last) in changes)
        {
            if (Settle(store, reach, last.Revenue) is > 0 and var days && last.Submission.EndsFile)
            {
                last.Notes.Add(
                    Invariant($"On {days:N0} day(s) several reports state the same sales, and only the finest counts. ")
                    + "'liveinsight reconcile' compares them. If they are different sales, undo one and load it with "
                    + "--set store=NAME.");
            }
        }
    }

    public void Undo(IStoreWriter store, long delivery, Action undo)
    {
        var reach = new Reach();
        foreach (var table in CoarserReports.IsInUse(store)
            ? [SaleLine.Schema, VersionTable.Schema, CoarserReports.Schema] : (TableSchema[])[])
        {
            var (rows, days, grain) = store.Query(
                $"SELECT count(*), min(local_day), max(local_day), max(grain) FROM {table.Table} WHERE delivery = $1",
                row => (row.Whole(0), new DayRange(row.Whole(1), row.Whole(2)), row.Whole(3)),
                delivery)[0];
            reach.Add(rows > 0 ? days : null, grain != 0);
        }

        BringBack(store, reach, new RevenueChange());
        undo();
        Settle(store, reach, new RevenueChange());
    }

    /// <summary>
    /// For each file in a batch, and for all its other records together: its reach, and its last part.
    /// </summary>
    private IEnumerable<(Reach Reach, SubmissionPart Last)> ChangesIn(PipelineBatch batch)
    {
        var byPart = ReachOfParts(batch);
        foreach (var parts in batch.Parts.Index().GroupBy(part => part.Item.Submission.File))
        {
            var (reach, last) = (new Reach(), parts.Last().Item);
            parts.Select(part => byPart[part.Index]).ToList().ForEach(own => reach.Add(own.Days, own.HasCoarse));
            var whole = parts.Key is { } file ? files.GetOrCreateValue(file) : reach;
            whole.Add(reach.Days, reach.HasCoarse);
            yield return (last.Submission.EndsFile ? whole : reach, last);
        }
    }

    private static Reach[] ReachOfParts(PipelineBatch batch)
    {
        Reach[] byPart = [.. batch.Parts.Select(_ => new Reach())];
        foreach (var lines in batch.Lanes.Where(lane => lane.IsSales).Select(lane => lane.Events))
        {
            var (hasCoarse, lastPart, lastDay) = (lines.HasValues(SaleLine.Grain), -1L, 0L);
            var parts = lines.Values(EventColumns.Part);
            var days = lines.Values(EventColumns.Day);
            for (var row = 0; row < lines.Count; row++)
            {
                if (hasCoarse || parts[row] != lastPart || days[row] != lastDay)
                {
                    (lastPart, lastDay) = (parts[row], days[row]);
                    byPart[lastPart].Add(new DayRange(lastDay, lastDay), hasCoarse && lines[SaleLine.Grain, row] != 0);
                }
            }
        }

        return byPart;
    }

    private void BringBack(IStoreWriter store, Reach reach, RevenueChange revenue)
    {
        if (reach is { HasCoarse: true, Days: { } days })
        {
            CoarserReports.NoteUse(store);
            reports.BringBack(store, days, revenue);
        }
    }

    /// <summary>Gives the number of days on which some report is set apart.</summary>
    private int Settle(IStoreWriter store, Reach reach, RevenueChange revenue) =>
        reach.Days is { } days && CoarserReports.IsInUse(store) ? reports.Settle(store, days, revenue) : 0;

    /// <summary>The days that a change touches, and whether it has rows that are not lines.</summary>
    private sealed class Reach
    {
        public DayRange? Days { get; private set; }

        public bool HasCoarse { get; private set; }

        public void Add(DayRange? days, bool hasCoarse) =>
            (Days, HasCoarse) = (days is { } more ? Days?.Including(more) ?? more : Days, HasCoarse || hasCoarse);
    }
}
