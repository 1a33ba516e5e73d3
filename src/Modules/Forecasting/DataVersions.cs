namespace LiveInsight.Forecasting;

/// <summary>Tells whether the sales before a day, or the reference data, have changed.</summary>
internal readonly record struct DataVersion(long Lines, long Revision, long Reference);

/// <summary>Reads the versions of the data that answers are worked out from.</summary>
internal sealed class DataVersions(IStore store, ISaleDays sales)
{
    public DataVersion SalesBefore(long day, CancellationToken cancel) => store.Read(
        reader =>
        {
            var (lines, revision) = sales.Version(reader, day);
            return new DataVersion(lines, revision, reader.RevisionOf(Topics.Reference));
        },
        cancel);

    public long Erasure(CancellationToken cancel) => store.Read(reader => reader.RevisionOf(Topics.Erasure), cancel);

    public long Stock(CancellationToken cancel) =>
        store.Read(reader => reader.RevisionOf(StockMovement.Schema.Kind), cancel);
}
