namespace LiveInsight.Mall;

/// <summary>
/// Hands loaded traces to tallies a device at a time, in order, with all that is known about the device.
/// </summary>
/// <param name="equipment">See <see cref="Habits.FixedEquipment"/>.</param>
internal sealed class TraceSorter(VisitSettings settings, HashSet<long> uncounted, HashSet<long> equipment, long slot)
{
    private readonly VenueStays venueStays = new(settings);
    private Trace[] buffer = new Trace[256];

    /// <summary>Works out what <c>people</c> needs.</summary>
    public bool Weighs { get; init; }

    public void HandOut(
        ColumnBatch rows, KeyIndex devices, Dictionary<long, long> firstDays, IReadOnlyList<ITraceTally> tallies,
        CancellationToken cancel)
    {
        // Links each device's rows into a list.
        var (heads, next) = (new int[devices.Count], new int[rows.Count]);
        heads.AsSpan().Fill(-1);
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            ref var head = ref heads[devices.IndexOf(rows[TraceRows.Device, row])];
            (next[row], head) = (head, row);
        }

        for (var number = 0; number < heads.Length; number++)
        {
            cancel.ThrowIfCancellationRequested();
            var (device, count) = (devices.Keys[number], 0);
            var isCounted = device != 0 && !uncounted.Contains(device);
            for (var row = heads[number]; row >= 0; row = next[row])
            {
                if (count == buffer.Length)
                {
                    Array.Resize(ref buffer, count * 2);
                }

                ref var trace = ref buffer[count++];
                trace = TraceRows.Read(rows, row);
                trace.IsPerson = isCounted
                    && (equipment.Count == 0
                        || !equipment.Contains(Habits.KeyOf(device, trace.Place.Venue, trace.First.Day)));
                trace.IsReturning = firstDays.TryGetValue(Habits.KeyOf(device, trace.Place.Venue), out var since)
                    && since < trace.First.Day;
            }

            var traces = Prepare(buffer.AsSpan(0, count));
            foreach (var tally in tallies)
            {
                tally.Add(device, traces);
            }
        }
    }

    private Span<Trace> Prepare(Span<Trace> traces)
    {
        traces.Sort(
            static (left, right) => (left.First.At, left.Place.Area).CompareTo((right.First.At, right.Place.Area)));
        venueStays.MarkOneOffs(traces);
        if (Weighs)
        {
            traces = JoinPieces(traces);
            venueStays.Weigh(traces);
        }

        return traces;
    }

    /// <summary>
    /// A trace whose sightings were folded at different times is stored in pieces, which must not look like moves.
    /// </summary>
    private Span<Trace> JoinPieces(Span<Trace> traces)
    {
        var (count, slotStart) = (0, 0);
        foreach (var trace in traces)
        {
            slotStart = count > 0 && traces[slotStart].First.At / slot == trace.First.At / slot ? slotStart : count;
            var same = trace.IsPlaced ? count : slotStart;
            while (same < count
                && (traces[same].Place, traces[same].IsWeak, traces[same].IsPlaced)
                    != (trace.Place, trace.IsWeak, false))
            {
                same++;
            }

            if (same == count)
            {
                traces[count++] = trace;
                continue;
            }

            ref var whole = ref traces[same];
            (whole.Last, whole.Rssi) = (Math.Max(whole.Last, trace.Last), Math.Max(whole.Rssi, trace.Rssi));
            (whole.Readings, whole.Ticks) = (whole.Readings + trace.Readings, whole.Ticks | trace.Ticks);
            whole.IsSession |= trace.IsSession;
        }

        return traces[..count];
    }
}
