namespace LiveInsight.Pipeline;

/// <summary>
/// Commits a batch in one transaction: positions, history, versions, view deltas, rejects and the ledger.
/// </summary>
internal sealed class Sink(
    IStore store,
    IReferenceData reference,
    EarlierEvents earlierEvents,
    Bookkeeper books,
    EventWriter events,
    SaleWriter sales,
    FileEnds fileEnds,
    GrainKeeper grains,
    Undoer undoer)
{
    public void Commit(PipelineBatch batch) => store.Write(writer => Write(writer, batch));

    /// <summary>Writes the batches of one delivery, and rolls them back.</summary>
    public void Rehearse(IEnumerable<PipelineBatch> batches, Action<PipelineBatch> written)
    {
        try
        {
            store.Write(writer =>
            {
                try
                {
                    foreach (var batch in batches)
                    {
                        Write(writer, batch);
                        batch.Parts[0].Submission.Delivery.Id = batch.Parts[0].DeliveryId;
                        written(batch);
                    }
                }
                finally
                {
                    // The filters may have been read from rows that are about to come back.
                    earlierEvents.Forget();
                }

                throw new RolledBackException();
            });
        }
        catch (RolledBackException)
        {
            // As intended.
        }
    }

    private void Write(IStoreWriter writer, PipelineBatch batch)
    {
        Bookkeeper.Admit(writer, batch.Parts);
        batch.ResolveDeferred(writer);
        var admitted = batch.Parts.Where(part => !part.IsFenced).ToList();
        admitted.ForEach(part => part.Submission.Alongside?.Invoke(writer));

        // Reference data that was stored while the batch was on its way could not reach these events in history.
        var current = reference.AsOf(writer);
        foreach (var lane in ReferenceEquals(current, batch.Reference) ? [] : batch.Lanes)
        {
            Restater.Restate(lane.Handler, lane.Events, current, format1Revision: 0);
            lane.Aggregate(batch.Parts);
        }

        grains.Commit(writer, batch, () =>
        {
            batch.Lanes.ForEach(lane => Write(writer, lane, batch.Parts));
            admitted.ForEach(part => fileEnds.Settle(writer, part));
        });
        books.Record(writer, batch.Parts);
        foreach (var refused in admitted.Where(part => part.Refusal is not null))
        {
            undoer.Undo(writer, refused.DeliveryId);
        }
    }

    private void Write(IStoreWriter writer, Lane lane, IReadOnlyList<SubmissionPart> parts)
    {
        if (lane.IsSales)
        {
            fileEnds.Note(lane.Events, parts);
            sales.Write(writer, lane, parts);
        }
        else
        {
            if (lane.Handler.Renumber(writer, lane.Events))
            {
                lane.Aggregate(parts);
            }

            events.Write(writer, lane, parts, earlierEvents.Load(writer, lane));
        }
    }

    private sealed class RolledBackException : Exception;
}
