using static System.FormattableString;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>Voids the stored transactions that a file lacks, when the user says that it replaces its dates.</summary>
internal sealed class AbsentSales(HistoryEditor history)
{
    private static readonly long AbsentStatus = KeyHash.Of("absent");

    /// <param name="tills">Those that the file has sales of. Others are left alone.</param>
    /// <param name="firstDelivery">What it or a later delivery has mentioned stays.</param>
    public void Remove(IStoreWriter store, SubmissionPart part, DayRange days,
        HashSet<(long Store, long Till, long Grain)> tills, long firstDelivery)
    {
        var scope = tills.Concat(tills.Select(till => till with { Till = NameKey.Unknown })).ToHashSet();
        long removed = 0;
        foreach (var slice in store.Slices(SaleLine.Schema, days).ToList())
        {
            var mentioned = Invariant($"{slice} AND delivery >= {firstDelivery}");
            var kept = new[] { SaleLine.Schema, Repeat.Schema, VersionTable.Schema }
                .SelectMany(table => store.Load(table, mentioned, [GroupKey]).Values(GroupKey).ToArray())
                .ToHashSet();
            var stored = store.Load(SaleLine.Schema, slice, [GroupKey, SaleLine.Store, SaleLine.Till, SaleLine.Grain]);
            long[] absent =
            [
                .. Enumerable.Range(0, stored.Count)
                    .Where(row => scope.Contains(
                        (stored[SaleLine.Store, row], stored[SaleLine.Till, row], stored[SaleLine.Grain, row])))
                    .Select(row => stored[GroupKey, row])
                    .Except(kept),
            ];
            removed += absent.Length;
            Void(store, TransactionSet.Load(store, days, absent), part);
        }

        if (removed > 0)
        {
            part.Notes.Add(Invariant(
                $"It replaces its dates, so {removed:N0} stored transaction(s) that it lacks were taken out."));
        }
    }

    private void Void(IStoreWriter store, TransactionSet set, SubmissionPart part)
    {
        store.WithNames(set.Rows);
        var (accepted, duplicates) = (part.Accepted, part.Duplicates);
        foreach (var transaction in set.All.Values)
        {
            var marker = set.Rows.AddRow(set.Rows, transaction.Stored[0]);
            set.Rows[SaleLine.VoidStatus, marker] = AbsentStatus;
            set.Apply(Effect.Force, [marker], part);
        }

        // The markers are no records of the file.
        (part.Accepted, part.Duplicates) = (accepted, duplicates);
        set.Save(store, history);
    }
}
