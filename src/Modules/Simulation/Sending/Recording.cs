using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Simulation.Sending;

/// <summary>The events of a file, as <c>ingest</c> would read them.</summary>
internal sealed class Recording(IFileReader reader, string path, ReadOptions options, Zone? zone)
{
    /// <summary>What the last reading left out, and why the first of them was.</summary>
    public (long Count, Reject? First) Skipped { get; private set; }

    public string Path { get; } = path;

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public IEnumerable<Parcel> Read()
    {
        Skipped = default;
        using var file = reader.Open(Path, options with { UsesStore = false });
        Warnings = file.References.Count == 0
            ? file.Warnings
            : [.. file.Warnings, $"{Path}: reference data is not sent. Give it to the receiver with --reference."];
        foreach (var parcel in file.Read().Select(part => part.Parcel))
        {
            foreach (var events in parcel.Batches)
            {
                var rows = Enumerable.Range(0, events.Count).ToLookup(row => WhyLeftOut(events, row));
                parcel.Rejects.AddRange(rows.Where(reason => reason.Key is not null).SelectMany(
                    reason =>
                        reason.Select(row => new Reject(parcel.DescribePosition(events[Position, row]), reason.Key!))));
                events.Keep([.. rows[null]]);
                PlaceInZone(events);
            }

            Skipped = (Skipped.Count + parcel.Rejects.Count, Skipped.First ?? parcel.Rejects.FirstOrDefault());
            yield return parcel;
        }
    }

    /// <summary>All of it at once, for putting in order of time.</summary>
    public Parcel ReadWhole()
    {
        var whole = new Parcel();
        foreach (var events in Read().SelectMany(parcel => parcel.Batches))
        {
            whole.For((EventSchema)events.Schema).Append(events);
        }

        return whole;
    }

    /// <summary>Null when it has no event.</summary>
    public long? LastTime() =>
        Read().SelectMany(parcel => parcel.Batches)
            .SelectMany(events => Enumerable.Range(0, events.Count).Select(row => (long?)events[Time, row])).Max();

    /// <summary>A receiver would count these, which the file's own totals leave out.</summary>
    private static string? WhyLeftOut(ColumnBatch events, int row)
    {
        if (events[Time, row] == Column.Missing)
        {
            return "It has no time.";
        }

        return events.Schema == SaleLine.Schema && events[SaleLine.VoidStatus, row] != 0
            ? "Its status is not counted."
            : null;
    }

    private void PlaceInZone(ColumnBatch events)
    {
        for (var row = 0; zone is not null && row < events.Count; row++)
        {
            if (events[EventColumns.TimeZone, row] != NameKey.Unknown)
            {
                continue;
            }

            events.SetName(EventColumns.TimeZone, row, zone.Id);
            if (events[IsWallClock, row] == 1)
            {
                (events[Time, row], events[IsWallClock, row]) = (zone.ToUtc(events[Time, row]), 0);
            }
        }
    }
}
