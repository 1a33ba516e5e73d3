using static System.FormattableString;
using static LiveInsight.Core.EventColumns;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>
/// Format 1 read fewer columns, so its lines have other keys than the same records get today. When such a record comes
/// again, the stored line takes its new cells and keys first, and the record is then an ordinary duplicate.
/// </summary>
internal sealed class Format1Lines(HistoryEditor history, EarlierEvents earlierEvents)
{
    private (long Revision, DayRange Days)? extent;

    /// <summary>Whether the store had sales when it was upgraded.</summary>
    public bool HasFilled(IStoreReader store) => (extent ??= ExtentIn(store)).Revision > 0;

    public void Adopt(IStoreWriter store, ColumnBatch lines, IReadOnlyList<SubmissionPart> parts)
    {
        var (revision, days) = extent ??= ExtentIn(store);
        if (revision == 0)
        {
            return;
        }

        // A time with an offset may now fall on the day before or after.
        var near = new DayRange(DayRange.Of(lines).First - 1, DayRange.Of(lines).Last + 1);
        if (near.First > days.Last || near.Last < days.First)
        {
            return;
        }

        var times = lines.Values(Time).ToArray();
        var isNear = parts.Any(part => part.Submission.File is not null)
            ? near.Sql
            : Invariant($"{near.Sql} AND occurred_at BETWEEN {times.Min()} AND {times.Max()}");
        var old = store.WithNames(store.Load(SaleLine.Schema, Invariant($"{isNear} AND revision <= {revision}")));
        var matches = new Format1Matcher(old, lines, parts).Match();
        if (matches.Count > 0)
        {
            Rewrite(store, old, lines, matches, near);
            NoteCorrections(old, lines, matches, parts);
        }

        old.Release();
    }

    private static (long, DayRange) ExtentIn(IStoreReader store) =>
        store.Counter(PipelineTables.Format1Revision) is { } revision
        ? (revision, store.Query(
            "SELECT min(local_day), max(local_day) FROM sale_lines WHERE revision <= $1",
            row => new DayRange(row.Whole(0), row.Whole(1)), revision)[0])
        : default;

    private static void NoteCorrections(
        ColumnBatch old, ColumnBatch lines, List<Format1Match> matches, IReadOnlyList<SubmissionPart> parts)
    {
        foreach (var match in matches.Where(match => match.Likeness == Likeness.SameLine))
        {
            var change = parts[(int)lines[EventColumns.Part, match.Line]].Revenue;
            change.Add(lines, match.Line, 1);
            change.Add(old, match.Old, 1, sign: -1);
        }
    }

    private static int Adopted(ColumnBatch rows, int old, ColumnBatch lines, Format1Match match)
    {
        var isSameLine = match.Likeness == Likeness.SameLine;
        var adopted = isSameLine ? rows.AddRow(lines, match.Line) : rows.AddRow(rows, old);
        Column[] taken = match.Likeness switch
        {
            Likeness.SameTransaction => [GroupKey, Day, Till, SaleLine.Grain],
            Likeness.SameReport => [SaleLine.Grain],
            _ => [],
        };
        Array.ForEach(taken, column => rows.Put(column, adopted, lines[column, match.Line]));

        // What the stored line says of its item stays, where today's reading says nothing.
        foreach (var name in ((Column[])[Sku, Product, Category]).Where(name => rows[name, adopted] == NameKey.Unknown))
        {
            rows.Put(name, adopted, rows[name, old]);
        }

        // A line with no customer may have had theirs erased.
        rows[EventColumns.Delivery, adopted] = rows[EventColumns.Delivery, old];
        rows.Put(Customer, adopted, rows[Customer, old] == NameKey.Unknown ? NameKey.Unknown : rows[Customer, adopted]);
        rows.Put(Member, adopted, 0);
        return adopted;
    }

    private void Rewrite(
        IStoreWriter store, ColumnBatch old, ColumnBatch lines, List<Format1Match> matches, DayRange days)
    {
        long[] groups = [.. matches.SelectMany(match => new[] { old[GroupKey, match.Old], lines[GroupKey, match.Line] })
            .Distinct()];
        var rows = store.Load(SaleLine.Schema, $"{days.Sql} AND {store.IsIn(GroupKey, groups)}");
        rows.Names.AddAll(lines.Names);
        List<int> before = [.. Enumerable.Range(0, rows.Count)];
        var places = before.DistinctBy(row => (rows[ContentKey, row], rows[Occurrence, row]))
            .ToDictionary(row => (Content: rows[ContentKey, row], Occurrence: rows[Occurrence, row]));
        int[] replaced = [.. matches.Select(match => places[(old[ContentKey, match.Old], old[Occurrence, match.Old])])];
        var taken = before.Except(replaced).Select(row => (rows[ContentKey, row], rows[Occurrence, row])).ToHashSet();
        int[] adopted = [.. replaced.Zip(matches, (row, match) => Adopted(rows, row, lines, match))];
        foreach (var row in adopted)
        {
            rows[Occurrence, row] = 1;
            while (!taken.Add((rows[ContentKey, row], rows[Occurrence, row])))
            {
                rows[Occurrence, row]++;
            }
        }

        Repeat.Rekey(store, rows.Take(replaced), rows.Take(adopted));
        history.Replace(store, rows, before, [.. before.Except(replaced), .. adopted],
            keepsRevision: [.. adopted.Where((_, index) => matches[index].Likeness != Likeness.SameLine)]);
        earlierEvents.Forget();
    }
}
