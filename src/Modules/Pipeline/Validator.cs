using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Places events in time, lets their handler judge them, sets aside the rejects, and gives the rest their keys.
/// </summary>
internal static class Validator
{
    private const string TooLate = "Its time is more than a day ahead. Check the till's clock, and --date-order.";

    // A zero or a blank that a till wrote as a time lands before this.
    private static readonly long Earliest = EventTime.Micros(new DateTime(1971, 1, 1));

    public static void Validate(PipelineBatch batch)
    {
        foreach (var lane in batch.Lanes)
        {
            var events = lane.Events;
            var reasons = new SortedDictionary<int, string>();
            void Reject(int row, string reason) => reasons.TryAdd(row, reason);

            lane.HasArrivalTimes = events.Values(Time).Contains(Column.Missing);
            PlaceInTime(batch, events, Reject);
            lane.Handler.Validate(events, Reject);
            foreach (var column in lane.Handler.Schema.Fields.Where(field => field.IsStored).Append(Origin))
            {
                Contents.Hash(events, column, events.Values(ContentKey));
            }

            if (lane.IsSales)
            {
                LeaveOutOwnFields(events);
            }

            if (reasons.Count > 0)
            {
                SetAside(batch, events, reasons);
            }

            events.Values(ContentKey).CopyTo(events.Values(GroupKey));
            lane.Handler.Group(events);
        }

        batch.Lanes.RemoveAll(lane => lane.Events.Count == 0);
    }

    /// <summary>
    /// A file's line with no id is known by its content, which must stay the same when the user declares a field.
    /// </summary>
    private static void LeaveOutOwnFields(ColumnBatch lines)
    {
        foreach (var column in SaleLine.OwnDimensions.Concat(SaleLine.OwnSums).Where(lines.Has))
        {
            var hashes = new long[lines.Count];
            Contents.Hash(lines, column, hashes);
            for (var row = 0; row < hashes.Length; row++)
            {
                var isKnownByContent = lines.GetText(SaleLine.Transaction, row) is null
                    && lines[Origin, row] == 0 && lines[Occurrence, row] == 0
                    && lines[SaleLine.Grain, row] != (long)Core.Grain.Period;
                lines[ContentKey, row] -= isKnownByContent ? hashes[row] : 0;
            }
        }
    }

    /// <summary>Also starts each content key with the stated time: an arrival time would differ on a retry.</summary>
    private static void PlaceInTime(PipelineBatch batch, ColumnBatch events, Action<int, string> reject)
    {
        var isSales = events.Schema == SaleLine.Schema;
        var calendar = isSales ? batch.Reference.Calendar : BusinessCalendar.Default;
        var place = ((EventSchema)events.Schema).Place;
        Span<long> times = events.Values(Time), offsets = events.Values(UtcOffset), days = events.Values(Day);
        Span<long> zones = events.Values(EventColumns.TimeZone), contents = events.Values(ContentKey);
        Span<long> parts = events.Values(EventColumns.Part), areWallClock = events.Values(IsWallClock);
        (long Part, long Zone, long Place, long Offset) context = (-1, 0, 0, 0);
        (Zone? Zone, Provenance Origin) clock = default;
        (long Time, Provenance How, int Row) last = (0, 0, -1);
        var (placed, content) = (default(Placed), 0L);
        for (var row = 0; row < times.Length; row++)
        {
            var given = (parts[row], zones[row], events[place, row], offsets[row]);
            var how = areWallClock[row] == 1 ? Provenance.None : Provenance.Instant;
            how |= isSales ? (Provenance)events[SaleLine.Provenance, row] : Provenance.None;

            // The lines of a receipt share their time.
            if (context != given || last != (times[row], how, row - 1) || times[row] == Column.Missing)
            {
                var part = batch.Parts[(int)parts[row]];
                clock = context == given ? clock : ZoneOf(batch.Reference, part, events, row);
                context = given;
                var arrival = events[SentAt, row] is > 0 and var sent ? sent : EventTime.Micros(part.Arrival);
                var written = times[row] == Column.Missing ? arrival : times[row];
                if (ProblemOf(part, events, row, clock.Zone, written) is { } problem)
                {
                    reject(row, problem);
                    continue;
                }

                placed = Placement.Place(written, how | clock.Origin, clock.Zone!, calendar);
                content = times[row] == Column.Missing ? 0 : KeyHash.Combine(Time.Seed, placed.Time);
                if (placed.Time > EventTime.Micros(part.Arrival) + EventTime.MicrosPerDay)
                {
                    reject(row, TooLate);
                    continue;
                }
            }

            last = (times[row], how, row);
            (times[row], offsets[row], days[row], zones[row], contents[row]) =
                (placed.Time, placed.Offset, placed.Day, clock.Zone!.Key, content);
            if (isSales)
            {
                events.Put(SaleLine.Provenance, row, (long)placed.How);
            }
        }
    }

    /// <summary>Null for a zone that does not exist.</summary>
    private static (Zone? Zone, Provenance Origin) ZoneOf(
        ReferenceSnapshot reference, SubmissionPart part, ColumnBatch events, int row)
    {
        var offsetZone = events.Schema == SaleLine.Schema && events[UtcOffset, row] != 0
            ? Zone.Fixed(events[UtcOffset, row])
            : null;
        (Zone? Zone, Provenance) found = events[EventColumns.TimeZone, row] is not 0 and var stated
            ? (Zone.Find(events.Names[stated]), Provenance.StatedZone)
            : Placement.ZoneOf(
                reference, events[((EventSchema)events.Schema).Place, row], part.Submission.DefaultZone, offsetZone);
        if (found.Zone is { } zone)
        {
            events.Names.Add(zone.Key, zone.Id);
        }

        return found;
    }

    private static string? ProblemOf(SubmissionPart part, ColumnBatch events, int row, Zone? zone, long written)
    {
        if (zone is null)
        {
            return $"'{events.Names[events[EventColumns.TimeZone, row]]}' is not a time zone. "
                + $"Use a name such as Europe/Madrid.";
        }

        if (events[Time, row] == Column.Missing && !part.Submission.IsStreamed)
        {
            return "It has no time. Fill it in, or give one with --set time=2025-03-01.";
        }

        if (written < Earliest)
        {
            return "Its time is before 1971. Check the till's clock and the time's format.";
        }

        return written > EventTime.Micros(part.Arrival) + (2 * EventTime.MicrosPerDay) ? TooLate : null;
    }

    private static void SetAside(PipelineBatch batch, ColumnBatch events, SortedDictionary<int, string> reasons)
    {
        foreach (var (row, reason) in reasons)
        {
            var part = batch.Parts[(int)events[EventColumns.Part, row]];
            part.Rejects.Add(new Reject(part.Submission.Parcel.DescribePosition(events[Position, row]), reason,
                Describe(events, row, batch.Reference)));
            if (events.Schema == SaleLine.Schema)
            {
                part.Damaged.Add(NameKey.Of(SaleLine.Transaction, events.GetText(SaleLine.Transaction, row)));
            }
        }

        KeepVersionsApart(events, reasons);
        events.Keep([.. Enumerable.Range(0, events.Count).Where(row => !reasons.ContainsKey(row))]);
    }

    /// <summary>Where a message's first row is rejected, its next one starts it.</summary>
    private static void KeepVersionsApart(ColumnBatch events, SortedDictionary<int, string> reasons)
    {
        foreach (var row in reasons.Keys.Where(row => events.Schema == SaleLine.Schema && row + 1 < events.Count))
        {
            if ((events[SaleLine.Statement, row], events[SaleLine.Statement,
                row + 1]) is ((long)Statement.StartsVersion, (long)Statement.ContinuesVersion))
            {
                events[SaleLine.Statement, row + 1] = (long)Statement.StartsVersion;
            }
        }
    }

    /// <summary>It leaves out staff, whose names may have to be hashed, and a customer who was erased.</summary>
    private static string Describe(ColumnBatch events, int row, ReferenceSnapshot reference)
    {
        var isDate = events[Time, row] > EventTime.Micros(DateTime.MinValue.AddDays(1))
            && events[Time, row] < EventTime.Micros(DateTime.MaxValue.AddDays(-1));
        var offset = Zone.Fixed(events[UtcOffset, row]) is null ? 0 : events[UtcOffset, row];
        var time = isDate ? ResultFormats.Text(EventTime.At(events[Time, row], offset)) : null;
        bool IsShown(Column column) =>
            column != SaleLine.Seller
                && !(column == SaleLine.Customer && reference.Erased.ContainsKey(events[column, row]));

        var fields =
            ((EventSchema)events.Schema).Fields.Where(IsShown).Select(column => (column.Name, Value: column.Kind switch
            {
                ColumnKind.Name or ColumnKind.Text => events.GetName(column, row),
                ColumnKind.Exact when events[column, row] != column.Unset => Exact.Format(events[column, row]),
                _ => null,
            }));
        return string.Join("; ", fields.Prepend((Name: "time", Value: time)).Where(field => field.Value is not null)
            .Select(field => $"{field.Name}={field.Value}"));
    }
}
