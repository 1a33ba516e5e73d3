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
        var reach = new Reach();
        foreach (var lines in batch.Lanes.Where(lane => lane.IsSales && lane.Events.Count > 0)
            .Select(lane => lane.Events))
        {
            reach.Add(DayRange.Of(lines), lines.HasValues(SaleLine.Grain));
        }

        foreach (var file in batch.Parts.Select(part => part.Submission.File).OfType<FileLoad>().Distinct())
        {
            files.GetOrCreateValue(file).Add(reach.Days, reach.HasCoarse);
        }

        var ending = batch.Parts.Where(part => part.Submission is { EndsFile: true, File: not null }).ToList();
        foreach (var whole in ending.Select(part => files.GetOrCreateValue(part.Submission.File!)))
        {
            reach.Add(whole.Days, whole.HasCoarse);
        }

        if (Around(store, reach, write, batch.Parts[^1].Revenue) is > 0 and var days && ending.Count > 0)
        {
            ending[^1].Notes.Add(
                Invariant($"On {days:N0} day(s) several reports state the same sales, and only the finest counts. ")
                + "'liveinsight reconcile' compares them. If they are different sales, undo one and load it with --set store=NAME.");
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

        Around(store, reach, undo, new RevenueChange());
    }

    /// <summary>Gives the number of days on which some report is set apart.</summary>
    private int Around(IStoreWriter store, Reach reach, Action change, RevenueChange revenue)
    {
        if (reach is { HasCoarse: true, Days: { } changed })
        {
            CoarserReports.NoteUse(store);
            reports.BringBack(store, changed, revenue);
        }

        change();
        return reach.Days is { } days && CoarserReports.IsInUse(store) ? reports.Settle(store, days, revenue) : 0;
    }

    /// <summary>The days that a change touches, and whether it has rows that are not lines.</summary>
    private sealed class Reach
    {
        public DayRange? Days { get; private set; }

        public bool HasCoarse { get; private set; }

        public void Add(DayRange? days, bool hasCoarse) =>
            (Days, HasCoarse) = (days is { } more ? Days?.Including(more) ?? more : Days, HasCoarse || hasCoarse);
    }
}
