using System.Collections.Concurrent;

namespace LiveInsight.Mall;

internal sealed class AreaCentres(Venues venues) : IFloorPlans
{
    private readonly ConcurrentDictionary<(VenuePlan, long), (double, double)?> known = [];

    public (double Latitude, double Longitude)? CentreOf(string? venue, string? area) =>
        venues.Plan(NameKey.Of(Sighting.Venue, venue)) is { } plan
            ? known.GetOrAdd((plan, NameKey.Of(Sighting.Area, area)), Find)
            : null;

    private static (double, double)? Find((VenuePlan Plan, long Area) wanted) => wanted.Plan.Outlines
        .Where(outline => outline.Kind == OutlineKind.Area && NameKey.Of(Sighting.Area, outline.Name) == wanted.Area)
        .MaxBy(outline => outline.Size)?.Middle() is { } middle
        ? (middle.Y, middle.X)
        : null;
}
