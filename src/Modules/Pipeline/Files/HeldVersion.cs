using static LiveInsight.Core.EventColumns;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>How a file's lines of one transaction meet those that stand.</summary>
internal enum Overlap
{
    /// <summary>Nothing of another file's stands, so there is nothing to decide.</summary>
    None,

    /// <summary>This version has been seen.</summary>
    Seen,

    /// <summary>It is one of several parts that the transaction came in.</summary>
    SeenPart,

    /// <summary>The same items or amounts again, with something changed.</summary>
    Edited,

    /// <summary>Some of the lines that stand, and no others.</summary>
    Fewer,

    /// <summary>Some of the same items, at another time.</summary>
    OtherTime,

    OtherItems,

    /// <summary>Another total for a summary's row.</summary>
    OtherTotal,

    /// <summary>The file starts or ends in the middle of the transaction.</summary>
    Cut,

    /// <summary>The same, and the transaction's last statement is the other half, from the neighbouring file.</summary>
    OtherHalf,

    /// <summary>
    /// It starts where another file ends, and both have some items of the transaction that the other lacks.
    /// </summary>
    CutOrEdited,
}

/// <summary>A file's lines of one transaction, at the end of that file.</summary>
/// <param name="Lines">Rows of the set.</param>
internal sealed record HeldVersion(TransactionSet Set, long Source, List<int> Lines)
{
    private ColumnBatch Rows => Set.Rows;

    public long Group => Rows[GroupKey, Lines[0]];

    public string? Id => Rows.GetText(SaleLine.Transaction, Lines[0]);

    /// <summary>It has no key, and is known by its content alone.</summary>
    public bool IsKeyless => Group == Rows[ContentKey, Lines[0]];

    /// <summary>The file's earlier lines of it are the original, and these are the rest.</summary>
    public bool ContinuesOwnLines => Set[Group].Standing.Lines
        .Exists(line =>
            Settlement.SourceOf(Rows[EventColumns.Delivery, line], Rows[Member, line]) == Source && IsOriginal(line));

    public Overlap Judge(IStoreReader store, FileEdges edges)
    {
        var standing = Set[Group].Standing;
        if (IsKeyless || ContinuesOwnLines)
        {
            return Overlap.None;
        }

        var neighbours = Id is null ? [] : edges.Neighbours(store, Group);
        var half = HalfFrom(neighbours);
        if (half is not null && !SharesItem(half))
        {
            return Set[Group].Versions.Count > 0 ? Overlap.OtherHalf : Overlap.Cut;
        }

        if (standing.Lines.Count == 0)
        {
            return Overlap.None;
        }

        if (standing.HasSeen(Lines))
        {
            return IsOneOfParts(standing) && !edges.Includes(Group) ? Overlap.SeenPart : Overlap.Seen;
        }

        return (Id is null ? Overlap.OtherTotal : Compare(standing)) switch
        {
            Overlap.Fewer when edges.First != edges.Last && edges.Includes(Group)
                && IsCutShort(store, standing, edges) => Overlap.Cut,
            Overlap.Edited when half is not null && HasOtherItem(half, Lines) && HasOtherItem(Lines, half) =>
                Overlap.CutOrEdited,
            var overlap => overlap,
        };
    }

    private bool IsOneOfParts(Standing standing)
    {
        var digest = Standing.Digest(Rows, Lines);
        return standing.Parts().Count() > 1 && standing.Parts().Any(part => Standing.Digest(Rows, part) == digest);
    }

    /// <summary>The transaction's last statement, if one of those files made all of it.</summary>
    private List<int>? HalfFrom(List<long> neighbours)
    {
        var last = Set[Group].Statements.LastOrDefault().Rows;
        var sources = last?.Select(row => Settlement.SourceOf(Rows[EventColumns.Delivery, row], Rows[Member, row]))
            .Distinct().ToList();
        return sources is [var only] && neighbours.Contains(only) ? last : null;
    }

    private bool SharesItem(List<int> others) =>
        Lines.Exists(row => others.Exists(other => Set[Group].Standing.IsSameItem(other, row)));

    private bool HasOtherItem(List<int> rows, List<int> than) =>
        rows.Exists(row => !than.Exists(other => Set[Group].Standing.IsSameItem(other, row)));

    private bool IsOriginal(int line) => Rows[SaleLine.Effect, line] == (long)Effect.Original;

    private List<long> Sorted(IEnumerable<int> rows, Column column) =>
        [.. rows.Select(row => Rows[column, row]).Order()];

    private Overlap Compare(Standing standing)
    {
        var contents = standing.Lines.Select(line => Rows[ContentKey, line]).ToHashSet();
        var isAllVoid = Lines.TrueForAll(row => Rows[VoidStatus, row] != 0);
        if (Lines.Count < standing.Lines.Count && !isAllVoid
            && Lines.TrueForAll(row => contents.Contains(Rows[ContentKey, row])))
        {
            return Overlap.Fewer;
        }

        var sharesItem = SharesItem(standing.Lines);
        var hasSameAmounts = Sorted(Lines, Amount).SequenceEqual(Sorted(standing.Lines, Amount));
        var isSameTime = Lines.Exists(row => standing.Lines.Exists(line => IsSameTime(line, row)));
        var saysWhenUpdated = Rows[UpdatedAt, Lines[0]] > standing.Lines.Max(line => Rows[UpdatedAt, line]);
        if (saysWhenUpdated || (isSameTime && (sharesItem || hasSameAmounts)) || (sharesItem && hasSameAmounts))
        {
            return Overlap.Edited;
        }

        return sharesItem ? Overlap.OtherTime : Overlap.OtherItems;
    }

    /// <summary>A spreadsheet may drop the seconds, or the time of day.</summary>
    private bool IsSameTime(int one, int other) =>
        Math.Abs(Rows[Time, one] - Rows[Time, other]) < 60 * EventTime.MicrosPerSecond
        || ((Rows[SaleLine.Provenance, one] | Rows[SaleLine.Provenance, other]) & (long)Core.Provenance.DateOnly) != 0;

    /// <summary>
    /// A file that stops in a receipt has its first lines, and lacks the store's later sales too. Likewise at its
    /// start.
    /// </summary>
    private bool IsCutShort(IStoreReader store, Standing standing, FileEdges edges)
    {
        var isLast = Group == edges.Last;
        var sameEnd = isLast ? standing.Lines.Take(Lines.Count) : standing.Lines.TakeLast(Lines.Count);
        var (line, times) = (standing.Lines[0], Sorted(standing.Lines, Time));
        var week = new DayRange(Rows[Day, line] - 7, Rows[Day, line] + 7);
        return Sorted(sameEnd, ContentKey).SequenceEqual(Sorted(Lines, ContentKey)) && store.Whole(
            $"SELECT 1 FROM sale_lines WHERE {week.Sql} AND store = $1 AND till = $2 AND occurred_at "
            + $"{(isLast ? ">" : "<")} $3 LIMIT 1",
            Rows[Store, line], Rows[Till, line], isLast ? times[^1] : times[0]) == 1;
    }
}
