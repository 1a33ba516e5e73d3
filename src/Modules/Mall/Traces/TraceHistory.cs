namespace LiveInsight.Mall;

/// <summary>The way to sightings for every dataset.</summary>
internal sealed class TraceHistory(IStore store, MallSettings settings, DeviceLists lists, Venues venues)
{
    public long SliceRows { get; set; } = 500_000;

    public T Read<T>(Func<TraceReader, T> read, CancellationToken cancel)
    {
        var uncounted = lists.Uncounted();
        return store.Read(
            reader => read(
                new TraceReader(reader, settings.Visits, venues, uncounted, cancel) { SliceRows = SliceRows }), cancel);
    }

    /// <summary>
    /// A reading can mend a visit of the day before, and make a visitor of any later day a returning one.
    /// </summary>
    public DateOnly? FirstChangedDay(long after, params EventSchema[] kinds) => store.Read<DateOnly?>(reader =>
    {
        var days = kinds
            .Select(kind => reader.Whole($"SELECT min(local_day) FROM {kind.Table} WHERE revision > $1", after))
            .Where(day => day > 0)
            .ToList();
        return after == 0 || MallState.Of(reader).RewrittenAt > after
            ? EventTime.Date(0)
            : days.Count > 0 ? EventTime.Date(days.Min() - 1) : null;
    });
}
