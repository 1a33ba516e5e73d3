namespace LiveInsight.Mall;

/// <summary>What a page needs before it can ask about a venue.</summary>
/// <param name="Plan">A GeoJSON feature collection.</param>
internal sealed record VenueSummary(string? Venue, DateOnly? FirstDay, DateOnly? LastDay, object? Plan);

/// <summary>The venues that have a plan or sightings.</summary>
internal sealed class VenueList(IStore store, Venues venues)
{
    public List<VenueSummary> All(CancellationToken cancel) => store.Read(
        reader =>
        {
            var seen = reader.Query(
                FormattableString.Invariant($"""
                    SELECT venue, min(local_day), max(local_day) FROM (
                        SELECT venue, local_day FROM sightings WHERE revision > {MallState.Of(reader).FoldedUpTo}
                        UNION ALL SELECT venue, local_day FROM device_days
                        UNION ALL SELECT venue, {reader.Divide("local_start", EventTime.SecondsPerDay)} FROM closed_traffic
                        WHERE grouping_mask = {(int)PlaceParts.Venue} AND window_seconds = {EventTime.SecondsPerDay}) AS days
                    GROUP BY 1 ORDER BY 3 DESC, 1
                    """),
                row =>
                    (Venue: row.Whole(0), First: (DateOnly?)EventTime.Date(row.Whole(1)), Last: (DateOnly?)EventTime.Date(row.Whole(2))));
            var names = reader.NamesOf(seen.Select(venue => venue.Venue));
            return seen
                .UnionBy(
                    venues.All.Select(plan => (Venue: plan.Label.Key, First: (DateOnly?)null, Last: (DateOnly?)null)), venue => venue.Venue)
                .Select(venue => venues.Plan(venue.Venue) is { } plan
                    ? new VenueSummary(plan.Label.Name, venue.First, venue.Last, plan.Outlines.Count > 0 ? GeoJson(plan) : null)
                    : new VenueSummary(names.GetValueOrDefault(venue.Venue), venue.First, venue.Last, null))
                .ToList();
        },
        cancel);

    /// <summary>The largest first, which is the order to draw them in.</summary>
    private static object GeoJson(VenuePlan plan) => new
    {
        Type = "FeatureCollection",
        Features = plan.Outlines.OrderByDescending(outline => outline.Size).Select(outline => new
        {
            Type = "Feature",
            Properties = new
            {
                outline.Name,
                outline.Kind,
                Zone = outline.Kind == OutlineKind.Area
                    ? plan.Areas.GetValueOrDefault(NameKey.Of(Sighting.Area, outline.Name))?.Zone?.Name
                    : null,
                LabelAt = new[] { outline.Middle().X, outline.Middle().Y },
            },
            Geometry = new
            {
                Type = "Polygon",
                Coordinates = outline.Shape.InteriorRings.Prepend(outline.Shape.ExteriorRing)
                    .Select(ring => ring.Coordinates.Select(point => new[] { Math.Round(point.X, 7), Math.Round(point.Y, 7) })),
            },
        }),
    };
}
