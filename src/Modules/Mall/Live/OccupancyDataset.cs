namespace LiveInsight.Mall;

/// <summary>
/// Who is there now: in each area, in each zone, or in each venue, by the finest of those that the query names.
/// </summary>
internal sealed class OccupancyDataset(Occupancy occupancy) : RowDataset<(int People, int? Limit)>(
    "occupancy", ["venue", "zone", "area", "state"], new("occupancy", row => row.People),
    new("limit", row => row.Limit))
{
    protected override Query Complete(Query query)
    {
        if (query is not { Window: null, From: null, To: null })
        {
            throw new UsageException(
                "occupancy is of now, so it takes no window, from or to. For the past, query traffic's people.");
        }

        var isOfAreas = query.By.Count == 0
            || query.By.Concat(query.Where.Select(filter => filter.Dimension)).Any(name => name is "area" or "state");
        return isOfAreas
            ? query with { By = [.. query.By.Union(Dimensions)] }
            : query with { By = [.. query.By.Union(["venue"])] };
    }

    protected override IReadOnlyList<ResultRow<(int People, int? Limit)>> Rows(Query query, CancellationToken cancel)
    {
        ResultRow<(int People, int? Limit)> Row(int people, int? limit, params string?[] texts) =>
            new(null, dimension => texts.ElementAtOrDefault(Dimensions.ToList().IndexOf(dimension)), (people, limit));

        var namesZones = query.By.Contains("zone") || query.Where.Any(filter => filter.Dimension == "zone");
        return
        [
            .. occupancy.Now(cancel)
                .SelectMany(venue => query.By.Contains("area")
                    ? venue.Areas.Select(
                        area => Row(area.People, area.Limit, area.Venue, area.Zone, area.Area, area.State))
                    : namesZones
                        ? venue.Zones.DefaultIfEmpty().Select(zone => Row(zone.People, null, venue.Venue, zone.Zone))
                    : [Row(venue.People, null, venue.Venue)])
                .Where(row => Passes(query, row.Text, [.. Dimensions]))
                .GroupBy(row => string.Join('\n', query.By.Select(row.Text)))
                .Select(same =>
                    same.First() with { Figures = (same.Sum(row => row.Figures.People), same.First().Figures.Limit) }),
        ];
    }
}
