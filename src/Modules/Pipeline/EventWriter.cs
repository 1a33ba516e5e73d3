using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Adds the events of a lane that are new to history and the views, and counts the others as duplicates.
/// </summary>
internal sealed class EventWriter(EarlierEvents earlierEvents, IEnumerable<IHistoryObserver> observers)
{
    /// <param name="earlier">The stored events that share a group with the lane's.</param>
    public void Write(IStoreWriter writer, Lane lane, IReadOnlyList<SubmissionPart> parts, ColumnBatch earlier)
    {
        var (settlement, changes) = (lane.Settlement!, lane.Changes!);
        if (parts.Any(part => part.IsFenced) || SharesContent(lane.Events, earlier))
        {
            settlement = Settlement.Of(
                lane.Events, parts, new History(earlier, LoadRepeats(writer, lane.Events, earlier, parts)));
            changes = lane.Handler.Aggregate(settlement.Fresh);
        }

        RecordDuplicates(writer, lane, settlement, parts);
        if (settlement.Fresh is { Count: > 0 } fresh)
        {
            var revision = writer.Announce(lane.Handler.Schema.Kind);
            fresh.Values(Revision).Fill(revision);
            Accept(fresh, parts, lane.IsSales);
            writer.Append(fresh);
            earlierEvents.Note(fresh, revision);
            changes.Write(writer, earlier);
            foreach (var observer in observers)
            {
                observer.Added(writer, fresh);
            }
        }

        earlier.Release();
    }

    /// <summary>Gives the events their deliveries, and counts them for their parts.</summary>
    private static void Accept(ColumnBatch fresh, IReadOnlyList<SubmissionPart> parts, bool isSales)
    {
        foreach (var (part, first, rows) in PartRun.Of(fresh, parts))
        {
            fresh.Values(EventColumns.Delivery).Slice(first, rows).Fill(part.DeliveryId);
            part.Accepted += rows;
            if (isSales)
            {
                part.Accepted -= fresh.Has(SaleLine.IsShare)
                    ? fresh.Values(SaleLine.IsShare).Slice(first, rows).Count(1)
                    : 0;
                part.Revenue.Add(fresh, first, rows);
            }
        }
    }

    private static bool SharesContent(ColumnBatch events, ColumnBatch earlier)
    {
        if (earlier.Count == 0)
        {
            return false;
        }

        var stored = KeyIndex.Of(earlier.Values(ContentKey));
        foreach (var row in KeyIndex.Of(earlier.Values(GroupKey)).Find(events.Values(GroupKey)))
        {
            if (stored.IndexOf(events[ContentKey, row]) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The duplicates that these deliveries brought in earlier batches, which their occurrence numbers go on from.
    /// </summary>
    private static ColumnBatch LoadRepeats(
        IStoreReader store, ColumnBatch events, ColumnBatch earlier, IReadOnlyList<SubmissionPart> parts)
    {
        var areNumbered = events.Has(Occurrence) && !events.Values(Occurrence).Contains(0);
        return areNumbered ? History.None.Repeats : Repeat.OfContinued(store, parts, earlier);
    }

    private static void RecordDuplicates(
        IStoreWriter writer, Lane lane, Settlement settlement, IReadOnlyList<SubmissionPart> parts)
    {
        var repeats = new ColumnBatch(Repeat.Schema, settlement.Duplicates.Count);
        foreach (var (row, occurrence) in settlement.Duplicates)
        {
            var part = parts[(int)lane.Events[EventColumns.Part, row]];
            part.Duplicates += lane.IsSales ? 1 - lane.Events[SaleLine.IsShare, row] : 1;
            Repeat.Add(repeats, lane.Events, row, occurrence, part.DeliveryId, part.Submission.Parcel.Member);
        }

        writer.Append(repeats);
    }
}
