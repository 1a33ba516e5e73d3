namespace LiveInsight.Simulation;

/// <summary>
/// Runs generators, and hands out their events in order of time. How the time is cut into steps changes no event.
/// </summary>
internal sealed class Timeline(DateTimeOffset start, params IReadOnlyList<IEventGenerator> generators)
{
    private DateTimeOffset nextMinute = start.AddTicks(-(start.UtcTicks % TimeSpan.TicksPerMinute));
    private Parcel held = new();

    /// <summary>The kinds of event to hand out; the others are dropped.</summary>
    public IReadOnlyCollection<EventSchema> Kinds { get; init; } = EventSchema.All;

    /// <summary>The events before an instant that were not handed out yet.</summary>
    public Parcel Until(DateTimeOffset end)
    {
        for (; nextMinute < end; nextMinute = nextMinute.AddMinutes(1))
        {
            foreach (var generator in generators)
            {
                generator.Write(nextMinute, held);
            }
        }

        var (due, later, limit) = (new Parcel(), new Parcel(), EventTime.Micros(end));
        foreach (var events in held.Batches.Where(events => Kinds.Contains(events.Schema)))
        {
            var rows = Enumerable.Range(0, events.Count).OrderBy(row => events[EventColumns.Time, row]).ToArray();
            var count = rows.Count(row => events[EventColumns.Time, row] < limit);
            Copy(events, rows.AsSpan(0, count), due);
            Copy(events, rows.AsSpan(count), later);
        }

        held = later;
        return due;
    }

    private static void Copy(ColumnBatch events, ReadOnlySpan<int> rows, Parcel target)
    {
        if (rows.IsEmpty)
        {
            return;
        }

        var copy = target.For((EventSchema)events.Schema, rows.Length);
        copy.Append(events.Take(rows));

        // Only the names in use go along, or those held over would pile up for ever.
        copy.Names.Clear();
        foreach (var column in events.Schema.Columns.Where(
            column => column.Kind == ColumnKind.Name && copy.Has(column)))
        {
            foreach (var key in KeyIndex.Of(copy.Values(column)).Keys)
            {
                if (key != NameKey.Unknown)
                {
                    copy.Names.Add(key, events.Names[key]);
                }
            }
        }
    }
}
