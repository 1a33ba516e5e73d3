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

    /// <summary>Either that, or the transaction has lost lines.</summary>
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
        .Exists(line => Settlement.SourceOf(Rows[EventColumns.Delivery, line], Rows[Member, line]) == Source && IsOriginal(line));

    public Overlap Judge(IStoreReader store, (long First, long Last) edges)
    {
        var standing = Set[Group].Standing;
        if (standing.Lines.Count == 0 || IsKeyless || ContinuesOwnLines)
        {
            return Overlap.None;
        }

        if (standing.HasSeen(Lines))
        {
            var digest = Standing.Digest(Rows, Lines);
            var isPart = standing.Parts().Count() > 1 && standing.Parts().Any(part => Standing.Digest(Rows, part) == digest);
            return isPart && Group != edges.First && Group != edges.Last ? Overlap.SeenPart : Overlap.Seen;
        }

        if (Id is null)
        {
            return Overlap.OtherTotal;
        }

        var overlap = Compare(standing);
        return overlap switch
        {
            Overlap.Fewer when edges.First != edges.Last => JudgeShortEdge(store, standing, edges),
            Overlap.OtherItems when IsOtherHalf(store, standing, edges) => Overlap.Cut,
            _ => overlap,
        };
    }

    private bool IsOriginal(int line) => Rows[SaleLine.Effect, line] == (long)Effect.Original;

    private List<long> Sorted(IEnumerable<int> rows, Column column) => [.. rows.Select(row => Rows[column, row]).Order()];

    private Overlap Compare(Standing standing)
    {
        var contents = standing.Lines.Select(line => Rows[ContentKey, line]).ToHashSet();
        var isAllVoid = Lines.TrueForAll(row => Rows[VoidStatus, row] != 0);
        if (Lines.Count < standing.Lines.Count && !isAllVoid && Lines.TrueForAll(row => contents.Contains(Rows[ContentKey, row])))
        {
            return Overlap.Fewer;
        }

        var sharesItem = Lines.Exists(row => standing.Lines.Exists(line => standing.IsSameItem(line, row)));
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

    /// <summary>A file that stops in a receipt has its first lines, and lacks the store's later sales too. Likewise at its start.</summary>
    private Overlap JudgeShortEdge(IStoreReader store, Standing standing, (long First, long Last) edges)
    {
        var isLast = Group == edges.Last;
        var sameEnd = isLast ? standing.Lines.Take(Lines.Count) : standing.Lines.TakeLast(Lines.Count);
        if ((!isLast && Group != edges.First) || !Sorted(sameEnd, ContentKey).SequenceEqual(Sorted(Lines, ContentKey)))
        {
            return Overlap.Fewer;
        }

        var (nearest, day) = (NearestDay(store, standing, isLater: isLast, "TRUE"), Rows[Day, Lines[0]]);
        return nearest == day ? Overlap.Cut : nearest is null ? Overlap.Fewer : Overlap.CutOrEdited;
    }

    /// <summary>The stored lines end their own file where this one starts, or the other way round.</summary>
    private bool IsOtherHalf(IStoreReader store, Standing standing, (long First, long Last) edges)
    {
        if (Group != edges.First && Group != edges.Last)
        {
            return false;
        }

        var ownFile = FormattableString.Invariant($"delivery = {Rows[EventColumns.Delivery, standing.Lines[0]]}");
        var hasLater = NearestDay(store, standing, isLater: true, ownFile) is not null;
        var hasEarlier = NearestDay(store, standing, isLater: false, ownFile) is not null;
        return (Group == edges.First && hasEarlier && !hasLater) || (Group == edges.Last && hasLater && !hasEarlier);
    }

    /// <summary>The day of the till's next or previous sale, looking a week either way; null for none.</summary>
    private long? NearestDay(IStoreReader store, Standing standing, bool isLater, string condition)
    {
        var (line, times) = (standing.Lines[0], Sorted(standing.Lines, Time));
        return store.Query(
            $"""
            SELECT {(isLater ? "min" : "max")}(local_day) FROM {SaleLine.Schema.Table}
            WHERE {new DayRange(Rows[Day, line] - 7, Rows[Day, line] + 7).Sql} AND store = $1 AND till = $2
                AND occurred_at {(isLater ? ">" : "<")} $3 AND {condition}
            """,
            row => row.IsNull(0) ? (long?)null : row.Whole(0), Rows[Store, line], Rows[Till, line], isLater ? times[^1] : times[0])[0];
    }
}
