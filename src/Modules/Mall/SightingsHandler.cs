using static LiveInsight.Core.Sighting;

namespace LiveInsight.Mall;

/// <summary>
/// Checks and places sightings. Counting is left to <see cref="TraceFolder"/> and the queries, so a commit only
/// appends.
/// </summary>
internal sealed class SightingsHandler(IStore store, Venues venues, DeviceLists lists, NetworkNames networkNames)
    : IEventHandler, IPendingChanges
{
    /// <summary>All that could tell who it was, or where they went.</summary>
    public static readonly Column[] Personal =
        [Device, Sighting.Zone, Area, Sensor, Latitude, Longitude, Rssi, Dwell, IsRandomMac];

    private long closedBefore;

    public EventSchema Schema => Sighting.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        networkNames.Disguise(events);
        LearnClosedDays();
        var optedOut = lists.OptOut.Current();
        for (var row = 0; row < events.Count; row++)
        {
            var hasDevice = events[Device, row] != 0;
            if (optedOut.Count > 0 && optedOut.ContainsKey(events[Device, row]))
            {
                Array.ForEach(Personal, column => events[column, row] = column.Unset);
            }

            if ((hasDevice
                ? ProblemOf(events, row)
                : "It has no device. Fill it in, or name its column with --map device=COLUMN.")
                is { } problem)
            {
                reject(row, problem);
            }
        }
    }

    /// <summary>
    /// A sighting stays a group of its own: a key shared by a device's sightings would read them all back at every
    /// commit.
    /// </summary>
    public void Group(ColumnBatch events)
    {
    }

    public void Enrich(ColumnBatch events, ReferenceSnapshot reference)
    {
        for (var row = 0; row < events.Count; row++)
        {
            var hasOwnPlace = events[Area, row] != NameKey.Unknown || Venues.HasPoint(events, row);
            if (hasOwnPlace || events[Rssi, row] == Column.Missing || events[Dwell, row] > 0)
            {
                events[IsRaw, row] = (long)DeviceId.None;
            }
        }

        venues.Place(events);
    }

    public IPendingChanges Aggregate(ColumnBatch events) => this;

    public void Write(IStoreWriter store, ColumnBatch earlier) => MallViews.Announce(store);

    private static bool IsBeyond(long value, long degrees) =>
        value != Column.Missing && Math.Abs(value) > degrees * Exact.Scale;

    private string? ProblemOf(ColumnBatch events, int row) =>
        IsBeyond(events[Latitude, row], 90) || IsBeyond(events[Longitude, row], 180)
            ? "Its latitude or longitude is off the globe. Give degrees, and check that the two are not swapped."
        : events[Dwell, row] is < 0 and not Column.Missing
            ? "Its dwell is negative. Give the seconds that the device stayed."
        : events[EventColumns.Day, row] < closedBefore
            ? $"Its day is closed: retention.sightings has replaced the days before {EventTime.Date(closedBefore):O} "
                + $"by their totals. "
                + "Load it into another data folder."
        : null;

    private void LearnClosedDays()
    {
        try
        {
            closedBefore = store.Read(MallState.Of).ClosedBefore;
        }
        catch (StoreUnavailableException)
        {
            // The sink will meet the same outage, and tell the source.
        }
    }
}
