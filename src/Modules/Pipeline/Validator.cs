using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>Places events in time, lets their handler judge them, sets aside the rejects, and gives the rest their keys.</summary>
internal static class Validator
{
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

            if (reasons.Count > 0)
            {
                SetAside(batch, events, reasons);
            }

            events.Values(ContentKey).CopyTo(events.Values(GroupKey));
            lane.Handler.Group(events);
        }

        batch.Lanes.RemoveAll(lane => lane.Events.Count == 0);
    }

    /// <summary>Also starts each content key with the stated time: an arrival time would differ on a retry.</summary>
    private static void PlaceInTime(PipelineBatch batch, ColumnBatch events, Action<int, string> reject)
    {
        var place = ((EventSchema)events.Schema).Place;
        var stores = batch.Reference.Stores;
        var calendar = events.Schema == SaleLine.Schema ? batch.Reference.Calendar : BusinessCalendar.Default;
        Span<long> times = events.Values(Time), offsets = events.Values(UtcOffset), days = events.Values(Day);
        Span<long> zones = events.Values(EventColumns.TimeZone), contents = events.Values(ContentKey),
            parts = events.Values(EventColumns.Part);
        (long Part, long Zone, long Place) context = (-1, 0, 0);
        var part = batch.Parts[0];
        Zone? zone = null;
        long latest = 0;
        Span<long> places = events.Has(place) ? events.Values(place) : [], areWallClock = events.Values(IsWallClock);
        (long Time, long IsWallClock, int Row) placed = (0, 0, -1);
        for (var row = 0; row < times.Length; row++)
        {
            var given = (parts[row], zones[row], places.IsEmpty ? 0 : places[row]);
            if (context == given && placed == (times[row], areWallClock[row], row - 1) && times[row] != Column.Missing)
            {
                // The lines of a receipt share their time.
                (times[row], offsets[row], days[row]) = (times[row - 1], offsets[row - 1], days[row - 1]);
                (zones[row], contents[row], placed.Row) = (zones[row - 1], contents[row - 1], row);
                continue;
            }

            if (context != given)
            {
                context = given;
                part = batch.Parts[(int)parts[row]];
                latest = EventTime.Micros(part.Arrival) + EventTime.MicrosPerDay;
                zone = zones[row] != 0
                    ? Zone.Find(events.Names[zones[row]])
                    : stores.GetValueOrDefault(context.Place)?.Zone ?? part.Submission.DefaultZone ?? batch.Reference.DefaultZone;
                if (zone is not null)
                {
                    events.Names.Add(zone.Key, zone.Id);
                }
            }

            var stated = times[row] != Column.Missing;
            if (zone is null || !(stated || part.Submission.IsStreamed))
            {
                reject(row, zone is null
                    ? $"'{events.Names[zones[row]]}' is not a time zone. Use a name such as Europe/Madrid."
                    : "It has no time. Fill it in, or give one with --set time=2025-03-01.");
                continue;
            }

            var time = stated ? times[row] : events[SentAt, row] is > 0 and var sent ? sent : EventTime.Micros(part.Arrival);
            if (areWallClock[row] == 1 && time >= Earliest && time < latest + EventTime.MicrosPerDay)
            {
                time = zone.ToUtc(time);
            }

            if (time < Earliest || time > latest)
            {
                reject(row, time < Earliest
                    ? "Its time is before 1971. Check the till's clock and the time's format."
                    : "Its time is more than a day ahead. Check the till's clock, and --date-order.");
                continue;
            }

            placed = (times[row], areWallClock[row], row);
            times[row] = time;
            offsets[row] = zone.OffsetAt(time);
            days[row] = calendar.DayOf((time / EventTime.MicrosPerSecond) + offsets[row]);
            zones[row] = zone.Key;
            contents[row] = stated ? KeyHash.Combine(Time.Seed, time) : 0;
        }
    }

    private static void SetAside(PipelineBatch batch, ColumnBatch events, SortedDictionary<int, string> reasons)
    {
        foreach (var (row, reason) in reasons)
        {
            var part = batch.Parts[(int)events[EventColumns.Part, row]];
            part.Rejects.Add(new Reject(part.Submission.Parcel.DescribePosition(events[Position, row]), reason, Describe(events, row)));
        }

        events.Keep([.. Enumerable.Range(0, events.Count).Where(row => !reasons.ContainsKey(row))]);
    }

    private static string Describe(ColumnBatch events, int row)
    {
        var time = events[Time, row] == Column.Missing ? null : ResultFormats.Text(events.GetTime(row));
        var fields = ((EventSchema)events.Schema).Fields.Select(column => (column.Name, Value: column.Kind switch
        {
            ColumnKind.Name or ColumnKind.Text => events.GetName(column, row),
            ColumnKind.Exact when events[column, row] != column.Unset => Exact.Format(events[column, row]),
            _ => null,
        }));
        return string.Join("; ", fields.Prepend((Name: "time", Value: time)).Where(field => field.Value is not null)
            .Select(field => $"{field.Name}={field.Value}"));
    }
}
