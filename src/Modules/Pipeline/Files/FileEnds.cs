using System.Runtime.CompilerServices;
using static System.FormattableString;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Settles a file at its end. Its lines that differ from stored transactions have been held until then, because a
/// transaction's lines need not be adjacent, and because only the whole file shows whether it restates or adds.
/// </summary>
internal sealed class FileEnds(HistoryEditor history, AbsentSales absent)
{
    // Enough to outweigh any number of held transactions that a doubt could be about.
    private const int MostRepeatsCounted = 1_000_000;

    private readonly ConditionalWeakTable<FileLoad, FileNotes> notes = [];

    public void Note(ColumnBatch lines, IReadOnlyList<SubmissionPart> parts)
    {
        foreach (var (part, first, count) in PartRun.Of(lines, parts))
        {
            if (part is { IsFenced: false, Submission: { File: { } file, Parcel.Member: var member } })
            {
                Note(notes.GetOrCreateValue(file), lines, first..(first + count), member, file.ReplacesDates);
            }
        }
    }

    public void Settle(IStoreWriter store, SubmissionPart part)
    {
        if (part.Submission.File is not { } file)
        {
            return;
        }

        var known = notes.GetOrCreateValue(file);
        known.Damaged.UnionWith(part.Damaged);
        known.Rule ??= part.Submission.Parcel.LineRule;
        if (!part.Submission.EndsFile)
        {
            return;
        }

        var members = VersionTable.IsEmpty(store) ? [] : store.Query(
            $"SELECT DISTINCT member FROM sale_versions WHERE {VersionTable.IsHeldBy(part.DeliveryId)} ORDER BY 1",
            row => row.Whole(0));
        foreach (var member in members.Union(known.Edges.Keys).Order().TakeWhile(_ => part.Refusal is null))
        {
            if (members.Contains(member))
            {
                SettleMember(store, part, known, member);
            }

            known.Edges.GetValueOrDefault(member).Save(store, part.DeliveryId, member);
        }

        if (file.ReplacesDates && known.Days is { } days)
        {
            absent.Remove(store, part, days, known.Tills, file.FirstOfSet ?? part.DeliveryId);
        }
    }

    private static void Note(FileNotes known, ColumnBatch lines, Range rows, long member, bool replacesDates)
    {
        var groups = lines.Values(GroupKey)[rows];
        known.Edges[member] =
            new FileEdges(known.Edges.TryGetValue(member, out var edges) ? edges.First : groups[0], groups[^1]);
        for (var row = rows.Start.Value; replacesDates && row < rows.End.Value; row++)
        {
            var day = new DayRange(lines[Day, row], lines[Day, row]);
            known.Days = known.Days?.Including(day) ?? day;
            known.Tills.Add((lines[SaleLine.Store, row], lines[SaleLine.Till, row], lines[SaleLine.Grain, row]));
        }
    }

    /// <summary>
    /// A slice's held lines, each with the lines that the file repeated of the same transaction before them.
    /// </summary>
    private static List<HeldVersion> Load(IStoreReader store, string slice, long delivery, long member)
    {
        var held = store.Load(
            VersionTable.Schema, Invariant($"{slice} AND {VersionTable.IsHeldBy(delivery)} AND member = {member}"));
        if (held.Count == 0)
        {
            return [];
        }

        var (days, groups) = (DayRange.Of(held), KeyIndex.Of(held.Values(GroupKey)));
        var set = TransactionSet.Load(store, days, groups.Keys);
        var repeats = store.Load(Repeat.Schema, RepeatsOf(store, days, groups, delivery, member));
        var lines = new List<int>();
        for (var repeat = 0; repeat < repeats.Count; repeat++)
        {
            var transaction = set[repeats[GroupKey, repeat]];
            foreach (var same in transaction.Stored.Concat(transaction.Versions)
                .Where(row => set.Rows[ContentKey, row] == repeats[ContentKey, repeat]
                    && set.Rows[SaleLine.VoidStatus, row] == 0).Take(1))
            {
                lines.Add(set.Rows.AddRow(set.Rows, same));
                set.Rows.Put(SaleLine.Member, lines[^1], member);
                set.Rows[SaleLine.Effect, lines[^1]] = (long)Effect.Original;
                set.Rows[Revision, lines[^1]] = 0;
            }
        }

        lines.AddRange(set.Add(held));
        var source = Settlement.SourceOf(delivery, member);
        return
        [
            .. lines.GroupBy(row => set.Rows[GroupKey, row]).Select(rows => new HeldVersion(set, source, [.. rows])),
        ];
    }

    private static string RepeatsOf(IStoreReader store, DayRange days, KeyIndex groups, long delivery, long member) =>
        Invariant(
            $"delivery = {delivery} AND member = {member} AND {days.Sql} AND {store.IsIn(GroupKey, groups.Keys)}");

    private static void Apply(
        HeldVersion version, Overlap overlap, Effect decided, SubmissionPart part, FileNotes known)
    {
        var rows = version.Set.Rows;

        // Its repeats were counted as they came, and are now counted again with the rest.
        part.Duplicates -= version.Lines.Count(
            row => rows[SaleLine.Effect, row] != (long)Effect.Held && rows[SaleLine.IsShare, row] == 0);
        var adds = version.ContinuesOwnLines
            || (decided != Effect.Force && (version.IsKeyless || overlap == Overlap.Cut));
        var isDamaged = version.Id is { } id && known.Damaged.Contains(NameKey.Of(SaleLine.Transaction, id));
        if (overlap == Overlap.OtherHalf && decided != Effect.Add)
        {
            version.Set.Apply(Effect.Join, version.Lines, part);
        }
        else if (adds || overlap == Overlap.OtherHalf)
        {
            version.Set.Apply(version.ContinuesOwnLines ? Effect.Continue : Effect.Add, version.Lines, part);
        }
        else if (isDamaged && decided != Effect.Add)
        {
            DamagedVersion.Apply(version.Set, version.Lines, part, $"transaction {version.Id}");
        }
        else
        {
            // With nothing to add to, the lines are a version whatever the rest of the file is.
            var isFirstWord = overlap == Overlap.None && decided != Effect.Force;
            version.Set.Apply(isFirstWord ? Effect.Replace : decided, version.Lines, part);
        }
    }

    private void SettleMember(IStoreWriter store, SubmissionPart part, FileNotes known, long member)
    {
        var isHeld = Invariant($"{VersionTable.IsHeldBy(part.DeliveryId)} AND member = {member}");
        var slices = store.Slices(VersionTable.Schema, DayRange.All, isHeld).ToList();
        var verdict = new FileVerdict
        {
            Repeated = store.Whole(Invariant($"""
                SELECT count(DISTINCT group_key)
                FROM (SELECT group_key FROM repeats WHERE delivery = {part.DeliveryId} AND member = {member} LIMIT {MostRepeatsCounted})
                AS first_repeats
                """)),
        };
        var (overlaps, last) = (new Dictionary<long, Overlap>(), new List<HeldVersion>());
        foreach (var slice in slices)
        {
            foreach (var version in last = Load(store, slice, part.DeliveryId, member))
            {
                var isDamaged = version.Id is { } id && known.Damaged.Contains(NameKey.Of(SaleLine.Transaction, id));
                overlaps[version.Group] = isDamaged
                    ? Overlap.None
                    : version.Judge(store, known.Edges.GetValueOrDefault(member));
                verdict.Note(overlaps[version.Group], version.Id, version.Set.Rows[Day, version.Lines[0]]);
            }
        }

        (var effect, part.Refusal) = part.ReplacesDates ? (Effect.Force, null)
            : known.Rule == LineRule.Replace ? (Effect.Replace, null)
            : verdict.Decide();
        if (part.Refusal is not null)
        {
            return;
        }

        part.Notes.AddRange(verdict.Describe(effect));
        foreach (var slice in slices)
        {
            if ((slices.Count == 1
                ? last
                : Load(store, slice, part.DeliveryId, member)) is not [{ Set: var set }, ..] versions)
            {
                continue;
            }

            var groups = KeyIndex.Of([.. set.All.Keys]);
            store.Execute(
                $"DELETE FROM repeats WHERE "
                + $"{RepeatsOf(store, DayRange.Of(set.Rows), groups, part.DeliveryId, member)}");
            store.Execute($"DELETE FROM sale_versions WHERE {slice} AND {isHeld}");
            store.WithNames(set.Rows);
            foreach (var version in versions)
            {
                var isOverruled = known.Rule == LineRule.Replace && overlaps[version.Group] == Overlap.Cut;
                Apply(version, isOverruled ? Overlap.Edited : overlaps[version.Group], effect, part, known);
            }

            set.Save(store, history);
        }
    }
}
