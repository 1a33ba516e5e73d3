using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

internal enum Route : byte
{
    /// <summary>It is new, or adds to a transaction that has never changed.</summary>
    Plain,

    /// <summary>Its statement says just what is stored.</summary>
    Repeat,

    /// <summary>It is a file's, and waits for the end of that file.</summary>
    Hold,

    /// <summary>It is applied to its transaction's versions now.</summary>
    Version,
}

/// <summary>
/// Sorts the rows of a batch of sales by what they do to the stored transactions. Nearly all need no versions.
/// </summary>
internal sealed class Router(ColumnBatch lines, IReadOnlyList<SubmissionPart> parts)
{
    private readonly StatementIds statements = new(lines, parts);
    private readonly KeyIndex groups = new();
    private Meeting[] meetings = [];

    /// <summary>
    /// The usual case, which needs no sorting: flat lines, or a file that goes on with its own transactions.
    /// </summary>
    public bool OnlyAddsTo(ColumnBatch earlier)
    {
        var only = statements.Only;
        bool IsOwn(int row) =>
            Settlement.SourceOf(earlier[EventColumns.Delivery, row], earlier[SaleLine.Member, row]) == only;

        return only == StatementIds.Flat
            ? earlier.Count == 0 || !lines.Has(SaleLine.LineId)
            : Enumerable.Range(0, earlier.Count).All(IsOwn);
    }

    /// <param name="earlier">The stored lines of the batch's transactions.</param>
    /// <param name="versioned">Those that have versions.</param>
    public Route[] Sort(IStoreReader store, ColumnBatch earlier, KeyIndex versioned, KeyIndex contested)
    {
        var groupOf = new int[lines.Count];
        groups.Number(lines.Values(GroupKey), groupOf);
        meetings = new Meeting[groups.Count];
        NoteIncoming(groupOf);
        NoteStored(earlier);
        NoteRepeats(store, earlier);
        foreach (var group in versioned.Keys)
        {
            meetings[groups.IndexOf(group)].NeedsVersions = true;
        }

        foreach (var group in contested.Keys)
        {
            meetings[groups.IndexOf(group)].IsContested = true;
        }

        var routes = new Route[lines.Count];
        for (var row = 0; row < routes.Length; row++)
        {
            routes[row] = RouteOf(row, meetings[groupOf[row]]);
        }

        return routes;
    }

    private Route RouteOf(int row, in Meeting meeting)
    {
        var part = parts[(int)lines[EventColumns.Part, row]];
        var isFileLine = part.IsOfFile && !statements.IsVersion(row);
        var isKeyless = lines[GroupKey, row] == lines[ContentKey, row];
        var changing = isFileLine ? Route.Hold : Route.Version;
        if (part.IsFenced || (isKeyless && !meeting.NeedsVersions && !part.ReplacesDates))
        {
            return Route.Plain;
        }

        if (meeting.NeedsVersions)
        {
            return changing;
        }

        if (statements[row] == StatementIds.Flat)
        {
            return meeting.IsContested || meeting.ReusesLineId ? Route.Version : Route.Plain;
        }

        // A file goes on with its own transaction. Where two statements are in the batch, the first is the original.
        var isOriginal = statements[row] == meeting.FirstStatement && !meeting.HasOthersLines;
        if (isOriginal && (isFileLine || !meeting.IsContested))
        {
            return Route.Plain;
        }

        return meeting.RepeatsWhatIsStored ? Route.Repeat : changing;
    }

    private void NoteIncoming(int[] groupOf)
    {
        var known = 0;
        for (var row = 0; row < groupOf.Length; row++)
        {
            ref var meeting = ref meetings[groupOf[row]];
            if (groupOf[row] == known)
            {
                meeting = new Meeting
                {
                    FirstStatement = statements[row],
                    UpdatedAt = Column.Missing,
                    StoredUpdatedAt = Column.Missing,
                };
                known++;
            }

            meeting.Digest += Standing.Digest(lines[ContentKey, row]);
            meeting.UpdatedAt = Math.Max(meeting.UpdatedAt, lines[SaleLine.UpdatedAt, row]);
            meeting.NeedsVersions |= lines[SaleLine.VoidStatus, row] != 0;
        }
    }

    private void NoteStored(ColumnBatch earlier)
    {
        var lineIds = lines.Has(SaleLine.LineId) && earlier.Has(SaleLine.LineId) && parts.Any(part => !part.IsOfFile)
            ? Enumerable.Range(0, lines.Count).Select(row => StatementIds.LineKeyOf(lines, row)).Where(key => key != 0)
                .ToHashSet()
            : null;
        for (var row = 0; row < earlier.Count; row++)
        {
            ref var meeting = ref meetings[groups.IndexOf(earlier[GroupKey, row])];
            var isOwn = Settlement.SourceOf(earlier[EventColumns.Delivery, row], earlier[SaleLine.Member, row])
                == meeting.FirstStatement;
            meeting.StoredDigest += Standing.Digest(earlier[ContentKey, row]);
            meeting.StoredUpdatedAt = Math.Max(meeting.StoredUpdatedAt, earlier[SaleLine.UpdatedAt, row]);
            meeting.HasOthersLines |= !isOwn;
            meeting.IsContinued |= isOwn;
            meeting.ReusesLineId |= lineIds?.Contains(StatementIds.LineKeyOf(earlier, row)) == true;
        }
    }

    private void NoteRepeats(IStoreReader store, ColumnBatch earlier)
    {
        var repeats = Repeat.OfContinued(
            store, parts.Where(part => part.IsOfFile), earlier, [GroupKey, EventColumns.Delivery, Repeat.Member]);
        for (var row = 0; row < repeats.Count; row++)
        {
            ref var meeting = ref meetings[groups.IndexOf(repeats[GroupKey, row])];
            meeting.IsContinued |= Settlement.SourceOf(repeats[EventColumns.Delivery, row], repeats[Repeat.Member, row])
                == meeting.FirstStatement;
        }
    }

    /// <summary>How the batch's lines of one transaction meet the stored ones.</summary>
    private struct Meeting
    {
        public long FirstStatement;
        public long Digest;
        public long UpdatedAt;
        public long StoredDigest;
        public long StoredUpdatedAt;

        /// <summary>It has versions, or a void.</summary>
        public bool NeedsVersions;

        public bool IsContested;

        /// <summary>Some stored line is not of <see cref="FirstStatement"/>.</summary>
        public bool HasOthersLines;

        /// <summary>That file had lines of it in an earlier batch.</summary>
        public bool IsContinued;

        public bool ReusesLineId;

        public readonly bool RepeatsWhatIsStored =>
            Digest == StoredDigest && UpdatedAt <= StoredUpdatedAt && !IsContested && !IsContinued;
    }
}
