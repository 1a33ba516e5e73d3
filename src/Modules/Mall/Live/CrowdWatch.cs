namespace LiveInsight.Mall;

/// <summary>
/// Raises <c>crowding</c> and sets off campaigns. While nobody is there, it only waits for a sighting or a count.
/// </summary>
internal sealed class CrowdWatch(
    Occupancy occupancy, Campaigns campaigns, IAlerts alerts, IChangeFeed changes, StatusBoard status) : IWorker
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public string Name => "crowding";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        var sightings = new TopicWatch(changes, TrafficDataset.Dataset);
        while (true)
        {
            var started = TimeProvider.System.GetTimestamp();
            var venues = occupancy.Now(cancel);

            // Leaving out an empty area resolves its alert, however small its limit is.
            alerts.Observe(
                Occupancy.Crowding,
                [.. venues.SelectMany(venue => venue.Areas).Where(area => area.People > 0).Select(Observe)],
                isComplete: true);
            campaigns.Run(venues);
            status.Remove(Name);

            // People leave without a word, so time alone can end a crowd. The real clock only paces the work.
            await TopicWatch.RestAsync(started, cancel);
            var isAnyoneThere = venues.Exists(venue => venue.People > 0 || venue.Areas.Any(area => area.People > 0));
            await sightings.WaitAsync(isAnyoneThere ? Pause : Timeout.InfiniteTimeSpan, TimeProvider.System, cancel);
        }
    }

    private static Observation Observe(AreaNow area)
    {
        var subject = area.Venue is null ? area.Area : $"{area.Area}, {area.Venue}";
        var people = area.People == 1 ? "1 person is" : $"{area.People} people are";
        return new Observation(subject, area.People, $"{people} in {area.Area}, whose limit is {area.Limit}.")
        {
            Key = FormattableString.Invariant($"{area.Key.Venue}/{area.Key.Area}"),
            Limit = area.Limit,
            At = area.At,
        };
    }
}
