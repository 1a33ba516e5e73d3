namespace LiveInsight.Sources;

/// <summary>
/// Writes versions and voids into a parcel. Changes are already in order when they get here, so each statement is given
/// a later <c>updated_at</c> than any before it, and stands.
/// </summary>
internal sealed class Statements(IStoreWriter store, Parcel into, long now)
{
    private const string LastStamp = "sources.last_statement";

    private readonly Parcel written = new();
    private long stamp = Math.Max(now, store.Counter(LastStamp) ?? 0);

    private ColumnBatch Lines => written.For(SaleLine.Schema);

    /// <summary>Puts lines in place of what a row stated before.</summary>
    /// <param name="lines">With their transaction and time. Null only takes back.</param>
    /// <param name="areWhole">They are whole transactions; else they are the one line that they name.</param>
    public void Replace(SourceRow row, ColumnBatch? lines, bool areWhole, MessagePlace place)
    {
        var placed = Enumerable.Range(0, lines?.Count ?? 0).ToLookup(at => RowPlacement.Of(lines!, at, areWhole));
        foreach (var old in row.Stated.Where(old => !placed.Contains(old)))
        {
            Stamp(old.AddVoid(Lines), ++stamp, place);
        }

        var first = Lines.Count;
        if (lines is { Count: > 0 })
        {
            Lines.Append(lines);
            stamp++;
        }

        for (var at = first; at < Lines.Count; at++)
        {
            Stamp(at, stamp, place);
            Lines[SaleLine.Statement, at] =
                (long)(!areWhole ? Statement.Line : at == first ? Statement.StartsVersion : Statement.ContinuesVersion);
        }

        RowPlacement[] counted =
            [.. placed.Where(rows => rows.Any(at => lines![SaleLine.VoidStatus, at] == 0)).Select(rows => rows.Key)];
        row.Stated = counted.SequenceEqual(row.Stated) ? row.Stated : counted;
        row.SoldAt = counted.FirstOrDefault()?.Time ?? 0;
        lines?.Release();
    }

    public void TakeBack(SourceRow row, MessagePlace place) => Replace(row, null, areWhole: true, place);

    /// <summary>Passes on the events that have no versions, such as stock counts.</summary>
    public void Add(ColumnBatch events) => written.For((EventSchema)events.Schema).Append(events);

    public void Reject(MessagePlace place, string reason, string? record = null) =>
        written.Rejects.Add(new Reject(into.DescribePosition(place.Position), reason, record));

    public void Save()
    {
        store.SetCounter(LastStamp, stamp);
        into.Rejects.AddRange(written.Rejects);
        foreach (var events in written.Batches)
        {
            into.For((EventSchema)events.Schema, events.Count).Append(events);
            events.Release();
        }
    }

    private void Stamp(int row, long updatedAt, MessagePlace place) =>
        (Lines[SaleLine.UpdatedAt, row], Lines[EventColumns.Position, row]) = (updatedAt, place.Position);
}
