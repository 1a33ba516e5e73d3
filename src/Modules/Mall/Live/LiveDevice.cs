using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>What is known of one device that was in a venue lately.</summary>
internal sealed class LiveDevice
{
    // Readings are kept this long, so that a sensor that reports late still has its say.
    private const long Unsettled = 90 * EventTime.MicrosPerSecond;

    // An address that is heard over longer than this is not just one scan's.
    private const long OneScan = 4 * EventTime.MicrosPerSecond;

    private readonly List<Reading> recent = [];
    private (long Slot, long Rssi) loudest = (0, Column.Missing), loudestBefore = (0, Column.Missing);
    private (Place Place, long At) stated, located;
    private Locator? settled;
    private long first = long.MaxValue, settledFrame;
    private bool isRandomised;

    /// <summary>When it was last heard inside.</summary>
    public long Until { get; private set; }

    /// <summary>When it was last heard at all.</summary>
    public long HeardAt => Math.Max(Until, located.At);

    public Place Place => located.At > stated.At ? located.Place : stated.Place;

    /// <param name="trace">Of sightings inside. Those that are readings go to <see cref="Locate"/> too.</param>
    public void See(in Trace trace)
    {
        (first, Until, isRandomised) =
            (Math.Min(first, trace.First.At), Math.Max(Until, trace.Last), trace.IsRandomised);
        if (!trace.IsPlaced && (trace.Last, trace.Place.Area).CompareTo((stated.At, stated.Place.Area)) > 0)
        {
            stated = (trace.Place, trace.Last);
        }

        var heard = (Slot: trace.First.At / TraceSql.Slot, trace.Rssi);
        if (heard.Slot > loudest.Slot)
        {
            (loudestBefore, loudest) = (loudest, heard);
        }
        else if (heard.Slot == loudest.Slot)
        {
            loudest.Rssi = Math.Max(loudest.Rssi, heard.Rssi);
        }
        else if (heard.CompareTo(loudestBefore) > 0)
        {
            loudestBefore = heard;
        }
    }

    public void Locate(ReadOnlySpan<Reading> readings, VenuePlan? plan, List<Level> levels)
    {
        recent.AddRange(readings);
        recent.RemoveAll(reading => reading.Frame <= settledFrame);
        if (recent.Count == 0)
        {
            return;
        }

        recent.Sort();
        var latest = recent[^1];
        var oldestKept = (latest with { Time = latest.Time with { At = latest.Time.At - Unsettled } }).Frame;
        var old = recent.FindIndex(reading => reading.Frame >= oldestKept);
        Follow(settled ??= new Locator(plan), CollectionsMarshal.AsSpan(recent)[..old], levels);
        settledFrame = old > 0 ? recent[old - 1].Frame : settledFrame;
        recent.RemoveRange(0, old);

        var locator = settled.Copy();
        Follow(locator, CollectionsMarshal.AsSpan(recent), levels);
        located = (locator.Place, latest.Time.At);
    }

    /// <summary>
    /// The live counterpart of <see cref="VenueStays.Weigh"/>. Nobody is known yet to be only passing by.
    /// </summary>
    public double Weight(VisitSettings settings)
    {
        var isOneOff = isRandomised && Until - first < OneScan;
        var signals = new[] { loudest.Rssi, loudestBefore.Rssi }.Where(rssi => rssi != Column.Missing);
        var weight = DeviceWeight.Of(
            Until - first, isRandomised, isOneOff, signals.Average(rssi => (double?)rssi) / Exact.Scale, settings);

        // It is remembered for longer than it stands for anyone.
        return isOneOff ? weight * Math.Min(1, (double)DeviceWeight.OneOffStay / settings.Presence.Micros()) : weight;
    }

    private static void Follow(Locator locator, ReadOnlySpan<Reading> readings, List<Level> levels)
    {
        for (int length; !readings.IsEmpty; readings = readings[length..])
        {
            length = Reading.FirstFrameLength(readings);
            Level.Loudest(readings[..length], levels);
            locator.Add(readings[length - 1].Time.At, levels);
        }
    }
}
