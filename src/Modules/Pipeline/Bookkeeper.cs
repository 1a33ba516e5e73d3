namespace LiveInsight.Pipeline;

/// <summary>The sink's accounts: source positions, delivery ids, the ledger and the rejects.</summary>
internal sealed class Bookkeeper(PipelineSettings settings)
{
    private const string LastDelivery = "pipeline.last_delivery";
    private const int LongestRejectText = 2000;

    /// <summary>
    /// Fences the parts whose source has moved on, gives the rest their delivery ids, and moves their positions.
    /// </summary>
    public static void Admit(IStoreWriter store, IReadOnlyList<SubmissionPart> parts)
    {
        var stored = PositionEntry.Read(store, parts.Select(part => part.Submission.Position?.Source).OfType<string>());
        var moved = new Dictionary<string, StoredPosition>();
        var ids = new Dictionary<Delivery, long>();
        long? lastId = null;
        foreach (var part in parts)
        {
            var move = part.Submission.Position;
            part.IsFenced = move is not null
                && (moved.GetValueOrDefault(move.Source) ?? stored.GetValueOrDefault(move.Source))?.Position
                    != move.Expected;
            var delivery = part.Submission.Delivery;
            if (delivery.Id == 0 && !part.IsFenced && !ids.ContainsKey(delivery))
            {
                lastId = (lastId ?? store.Counter(LastDelivery) ?? 0) + 1;
                ids[delivery] = lastId.Value;
            }

            part.DeliveryId = ids.GetValueOrDefault(delivery, delivery.Id);
            if (move is not null && !part.IsFenced)
            {
                moved[move.Source] = new StoredPosition(move.Next, part.DeliveryId);
            }
        }

        PositionEntry.Write(store, moved, stored.Keys);
        if (lastId is { } id)
        {
            store.SetCounter(LastDelivery, id);
            store.AfterCommit(() => ids.ToList().ForEach(pair => pair.Key.Id = pair.Value));
        }
    }

    public void Record(IStoreWriter store, IReadOnlyList<SubmissionPart> parts)
    {
        var stored = parts.Where(part => !part.IsFenced).ToList();
        var entries = new ColumnBatch(LedgerEntry.Schema);
        foreach (var delivery in stored.GroupBy(part => part.DeliveryId))
        {
            var last = delivery.Last();
            var row = LedgerEntry.Add(entries, store, delivery.Key, last.Arrival,
                delivery.Aggregate(default(Ledger), (sum, part) => sum + part.Ledger));
            entries[LedgerEntry.IsUnfinished, row] = last.Submission is { File: not null, EndsFile: false } ? 1 : 0;
            entries.Texts(LedgerEntry.Channel)[row] = last.Submission.Delivery.Channel;
            entries.Texts(LedgerEntry.Source)[row] = last.Submission.Delivery.Source;
        }

        store.Append(entries);
        if (stored.Any(part => part.Rejects.Count > 0))
        {
            RecordRejects(store, stored);
        }
    }

    private static string? Shorten(string? text) =>
        text?.Length > LongestRejectText ? text[..LongestRejectText] + "…" : text;

    private void RecordRejects(IStoreWriter store, List<SubmissionPart> parts)
    {
        var number = store.Whole("SELECT max(reject) FROM rejects");
        var rejects = new ColumnBatch(RejectEntry.Schema);
        foreach (var part in parts)
        {
            foreach (var reject in part.Rejects)
            {
                var row = rejects.AddRows();
                rejects[RejectEntry.Number, row] = ++number;
                rejects[RejectEntry.Delivery, row] = part.DeliveryId;
                rejects[RejectEntry.ReceivedAt, row] = EventTime.Micros(part.Arrival);
                rejects.Texts(RejectEntry.Source)[row] = part.Submission.Delivery.Source;
                rejects.Texts(RejectEntry.Place)[row] = reject.Position;
                rejects.Texts(RejectEntry.Reason)[row] = Shorten(reject.Reason);
                rejects.Texts(RejectEntry.Content)[row] = Shorten(reject.Record);
            }
        }

        store.Append(rejects);
        if (number > settings.StoredRejects)
        {
            store.Execute("DELETE FROM rejects WHERE reject <= $1", number - settings.StoredRejects);
        }
    }
}
