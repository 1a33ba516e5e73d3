namespace LiveInsight.Mall;

/// <summary>What a page needs before it can ask about a venue.</summary>
/// <param name="Plan">A GeoJSON feature collection.</param>
internal sealed record VenueSummary(
    string? Venue, DateOnly? FirstDay, DateOnly? LastDay, object? Plan, DateOnly? FirstSighting, DateOnly? FirstCount);

/// <summary>The venues that have a plan, sightings or counts.</summary>
internal sealed class VenueList(IStore store, Venues venues)
{
    public List<VenueSummary> All(CancellationToken cancel) => store.Read(
        reader =>
        {
            var heard = Spans(reader, FormattableString.Invariant($"""
                SELECT venue AS place, local_day FROM sightings WHERE revision > {MallState.Of(reader).FoldedUpTo}
                UNION ALL SELECT venue, local_day FROM device_days
                UNION ALL SELECT venue, {reader.Divide("local_start", EventTime.SecondsPerDay)} FROM closed_traffic
                WHERE grouping_mask = {(int)PlaceParts.Venue} AND window_seconds = {EventTime.SecondsPerDay}
                """));
            var counted = Spans(reader,
                "SELECT store AS place, local_day FROM door_counts WHERE entries IS NOT NULL OR exits IS NOT NULL");
            var names = reader.NamesOf(heard.Concat(counted).Select(span => span.Key));
            var all = heard.Select(span => (Venue: span.Key, Span: span, IsHeard: true))
                .Concat(counted.Select(
                    span => (venues.PlaceOfStore(names.GetValueOrDefault(span.Key)).Venue, Span: span, IsHeard: false)))
                .ToLookup(source => source.Venue);

            VenueSummary Describe(long key)
            {
                var (plan, sources) = (venues.Plan(key), all[key].ToList());
                return new VenueSummary(
                    plan?.Label.Name ?? names.GetValueOrDefault(sources[0].Span.Key),
                    sources.Min(source => (DateOnly?)source.Span.First),
                    sources.Max(source => (DateOnly?)source.Span.Last),
                    plan is { Outlines.Count: > 0 } ? GeoJson(plan) : null,
                    sources.Where(source => source.IsHeard).Min(source => (DateOnly?)source.Span.First),
                    sources.Where(source => !source.IsHeard).Min(source => (DateOnly?)source.Span.First));
            }

            return all.Select(venue => venue.Key).Union(venues.All.Select(plan => plan.Label.Key)).Select(Describe)
                .ToList();
        },
        cancel);

    /// <summary>Each place's first and last day, the latest first.</summary>
    private static List<(long Key, DateOnly First, DateOnly Last)> Spans(IStoreReader reader, string days) =>
        reader.Query(
        $"SELECT place, min(local_day), max(local_day) FROM ({days}) AS days GROUP BY 1 ORDER BY 3 DESC, 1",
        row => (row.Whole(0), EventTime.Date(row.Whole(1)), EventTime.Date(row.Whole(2))));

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
                    .Select(ring =>
                        ring.Coordinates.Select(point => new[] { Math.Round(point.X, 7), Math.Round(point.Y, 7) })),
            },
        }),
    };
}
