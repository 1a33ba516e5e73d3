using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Puts an event on its local clock and its business day. Doing so again with other settings moves a sale.
/// </summary>
internal static class Placement
{
    // Where no day's start is set, this is when a "business date" is taken to turn.
    private const long UsualDayStart = 4 * 3600;

    private const Provenance ZoneOrigins = Provenance.StatedZone | Provenance.SourceZone | Provenance.OffsetZone;

    /// <summary>The zone of an event whose source names none, and which of <see cref="ZoneOrigins"/> that is.</summary>
    /// <param name="sourceZone">From the source's settings.</param>
    /// <param name="offsetZone">The clock that its time was written on.</param>
    public static (Zone Zone, Provenance Origin) ZoneOf(
        ReferenceSnapshot reference, long place, Zone? sourceZone, Zone? offsetZone)
    {
        place = reference.SameAs.TryGetValue(place, out var same) ? same.Key : place;
        if (reference.Stores.GetValueOrDefault(place)?.Zone is { } own)
        {
            return (own, Provenance.None);
        }

        if (sourceZone is not null)
        {
            return (sourceZone, Provenance.SourceZone);
        }

        return offsetZone is not null && !reference.IsZoneSet
            ? (offsetZone, Provenance.OffsetZone)
            : (reference.DefaultZone, Provenance.None);
    }

    /// <param name="written">An instant, or a reading of the wall clock, as <paramref name="how"/> says.</param>
    public static Placed Place(long written, Provenance how, Zone zone, BusinessCalendar calendar)
    {
        var dayStart = calendar.DayStart * EventTime.MicrosPerSecond;
        if (how.HasFlag(Provenance.DateOnly))
        {
            written += dayStart;
        }
        else if (how.HasFlag(Provenance.BusinessDate)
            && written % EventTime.MicrosPerDay < (dayStart > 0 ? dayStart : UsualDayStart * EventTime.MicrosPerSecond))
        {
            (written, how) = (written + EventTime.MicrosPerDay, how | Provenance.NextMorning);
        }

        var time = how.HasFlag(Provenance.Instant) ? written : zone.ToUtc(written);
        var offset = zone.OffsetAt(time);
        return new Placed(time, offset, calendar.DayOf((time / EventTime.MicrosPerSecond) + offset), how);
    }

    /// <summary>
    /// Places sales again, with their names at hand, and keeps their content keys in step. Their groups are then stale.
    /// </summary>
    /// <param name="format1Revision">
    /// Lines up to it do not say how their time was written, so they keep their clock.
    /// </param>
    public static void Move(ColumnBatch lines, ReferenceSnapshot reference, long format1Revision)
    {
        for (var row = 0; row < lines.Count; row++)
        {
            var isFormat1 = lines[Revision, row] is > 0 and var revision && revision <= format1Revision;
            var how = (Provenance)lines[SaleLine.Provenance, row];
            var wallClock = lines[Time, row] + (lines[UtcOffset, row] * EventTime.MicrosPerSecond);
            how |= isFormat1 && wallClock % EventTime.MicrosPerDay == 0 ? Provenance.DateOnly : Provenance.None;
            var zone = Zone.Parse(lines.Names[lines[EventColumns.TimeZone, row]]);
            if (!isFormat1 && !how.HasFlag(Provenance.StatedZone))
            {
                (zone, var origin) = ZoneOf(
                    reference,
                    lines[SaleLine.Merged[0].Stated, row] is not 0 and var stated ? stated : lines[SaleLine.Store, row],
                    how.HasFlag(Provenance.SourceZone) ? zone : null, how.HasFlag(Provenance.OffsetZone) ? zone : null);
                how = (how & ~ZoneOrigins) | origin;
            }

            var keepsInstant = how.HasFlag(Provenance.Instant) || (isFormat1 && !how.HasFlag(Provenance.DateOnly));
            var placed = keepsInstant
                ? Place(lines[Time, row], Provenance.Instant, zone, reference.Calendar) with { How = how }
                : Place(Written(wallClock, how), how & ~Provenance.NextMorning, zone, reference.Calendar);
            Write(lines, row, placed, zone);
        }
    }

    /// <summary>Makes the next <see cref="Move"/> take a line's source to have this zone, or none.</summary>
    public static void SetSourceZone(ColumnBatch lines, int row, Zone? zone)
    {
        var how = (Provenance)lines[SaleLine.Provenance, row];
        if (how.HasFlag(Provenance.StatedZone))
        {
            return;
        }

        if (zone is null)
        {
            lines.Put(SaleLine.Provenance, row, (long)(how & ~Provenance.SourceZone));
            return;
        }

        lines.Put(SaleLine.Provenance, row, (long)((how & ~ZoneOrigins) | Provenance.SourceZone));
        lines.SetName(EventColumns.TimeZone, row, zone.Id);
    }

    private static long Written(long wallClock, Provenance how) =>
        how.HasFlag(Provenance.DateOnly) ? wallClock - (wallClock % EventTime.MicrosPerDay)
        : how.HasFlag(Provenance.NextMorning) ? wallClock - EventTime.MicrosPerDay
        : wallClock;

    private static void Write(ColumnBatch lines, int row, Placed placed, Zone zone)
    {
        // A content key is a sum of the hashes of its cells, so one of them can be exchanged.
        var isOwnGroup = lines[GroupKey, row] == lines[ContentKey, row];
        lines[ContentKey, row] += KeyHash.Combine(Time.Seed, placed.Time)
            - KeyHash.Combine(Time.Seed, lines[Time, row]);
        lines[GroupKey, row] = isOwnGroup ? lines[ContentKey, row] : lines[GroupKey, row];
        (lines[Time, row], lines[UtcOffset, row], lines[Day, row]) = (placed.Time, placed.Offset, placed.Day);
        lines.Put(SaleLine.Provenance, row, (long)placed.How);
        if (lines[EventColumns.TimeZone, row] != zone.Key)
        {
            lines.SetName(EventColumns.TimeZone, row, zone.Id);
        }
    }
}

/// <param name="Offset">Seconds that the local clock is ahead of UTC.</param>
internal readonly record struct Placed(long Time, long Offset, long Day, Provenance How);
