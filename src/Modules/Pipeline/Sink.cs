using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>Commits a batch in one transaction: positions, history, view deltas, rejects and the ledger.</summary>
internal sealed class Sink(
    IStore store, IReferenceData reference, EarlierEvents earlierEvents, Bookkeeper books, IEnumerable<IHistoryObserver> observers)
{
    public void Commit(PipelineBatch batch) => store.Write(writer =>
    {
        Bookkeeper.Admit(writer, batch.Parts);
        foreach (var part in batch.Parts.Where(part => !part.IsFenced))
        {
            part.Submission.Alongside?.Invoke(writer);
        }

        // Reference data that was stored while the batch was on its way could not fill these events in history.
        var current = reference.AsOf(writer);
        foreach (var lane in batch.Lanes)
        {
            if (!ReferenceEquals(current, batch.Reference))
            {
                lane.Handler.Enrich(lane.Events, current);
                lane.Aggregate(batch.Parts);
            }

            Commit(writer, lane, batch.Parts);
        }

        books.Record(writer, batch.Parts);
    });

    private void Commit(IStoreWriter writer, Lane lane, IReadOnlyList<Part> parts)
    {
        var earlier = earlierEvents.Load(writer, lane);
        var (settlement, changes) = (lane.Settlement!, lane.Changes!);
        writer.AfterCommit(earlier.Release);
        if (parts.Any(part => part.IsFenced) || SharesContent(lane.Events, earlier))
        {
            settlement = Settlement.Of(lane.Events, parts, new History(earlier, LoadRepeats(writer, lane.Events, earlier, parts)));
            changes = lane.Handler.Aggregate(settlement.Fresh);
        }

        RecordDuplicates(writer, lane.Events, settlement, parts);
        if (settlement.Fresh is not { Count: > 0 } fresh)
        {
            return;
        }

        var revision = writer.Announce(lane.Handler.Schema.Kind);
        fresh.Values(Revision).Fill(revision);
        Span<long> deliveries = fresh.Values(EventColumns.Delivery), partOf = fresh.Values(EventColumns.Part);
        while (!partOf.IsEmpty)
        {
            var (part, rows) = (parts[(int)partOf[0]], partOf.IndexOfAnyExcept(partOf[0]) is > 0 and var end ? end : partOf.Length);
            deliveries[..rows].Fill(part.DeliveryId);
            part.Accepted += rows;
            deliveries = deliveries[rows..];
            partOf = partOf[rows..];
        }

        writer.Append(fresh);
        earlierEvents.Note(fresh, revision);
        changes.Write(writer, earlier);
        foreach (var observer in observers)
        {
            observer.Added(writer, fresh);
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

    /// <summary>The duplicates that these deliveries brought in earlier batches, which their occurrence numbers go on from.</summary>
    private static ColumnBatch LoadRepeats(IStoreReader store, ColumnBatch events, ColumnBatch earlier, IReadOnlyList<Part> parts)
    {
        var continued = parts.Select(part => part.Submission.Delivery.Id).Where(id => id > 0).Distinct().ToList();
        if (continued.Count == 0 || earlier.Count == 0 || (events.Has(Occurrence) && !events.Values(Occurrence).Contains(0)))
        {
            return History.None.Repeats;
        }

        var groups = store.IsIn(GroupKey, KeyIndex.Of(earlier.Values(GroupKey)).Keys);
        return store.Load(Repeat.Schema, $"delivery IN ({string.Join(',', continued)}) AND {DayRange.Of(events).Sql} AND {groups}");
    }

    private static void RecordDuplicates(IStoreWriter writer, ColumnBatch events, Settlement settlement, IReadOnlyList<Part> parts)
    {
        var repeats = new ColumnBatch(Repeat.Schema, settlement.Duplicates.Count);
        foreach (var (row, occurrence) in settlement.Duplicates)
        {
            var part = parts[(int)events[EventColumns.Part, row]];
            part.Duplicates++;
            var repeat = repeats.AddRows();
            repeats[Day, repeat] = events[Day, row];
            repeats[EventColumns.Delivery, repeat] = part.DeliveryId;
            repeats[GroupKey, repeat] = events[GroupKey, row];
            repeats[ContentKey, repeat] = events[ContentKey, row];
            repeats[Occurrence, repeat] = occurrence;
        }

        writer.Append(repeats);
    }
}
