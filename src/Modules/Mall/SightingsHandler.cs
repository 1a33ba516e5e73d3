namespace LiveInsight.Mall;

internal sealed class SightingsHandler : IEventHandler, IPendingChanges
{
    public EventSchema Schema => Sighting.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        for (var row = 0; row < events.Count; row++)
        {
            if (events[Sighting.Device, row] == 0)
            {
                reject(row, "It has no device. Fill it in, or name its column with --map device=COLUMN.");
            }
        }
    }

    public void Group(ColumnBatch events)
    {
    }

    public void Enrich(ColumnBatch events, ReferenceSnapshot reference)
    {
    }

    public IPendingChanges Aggregate(ColumnBatch events) => this;

    public void Write(IStoreWriter store, ColumnBatch earlier)
    {
    }
}
