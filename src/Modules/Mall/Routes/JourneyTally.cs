namespace LiveInsight.Mall;

/// <summary>
/// Finds journeys: the areas visited, in order, during one stay in a venue. Where sightings have no area, the zone
/// stands in.
/// </summary>
/// <param name="found">Takes the start, the venue and the name keys of two or more steps.</param>
internal sealed class JourneyTally(
    Question question, VisitSettings settings, Venues venues, Action<Moment, long, IReadOnlyList<long>> found)
    : ITraceTally
{
    private readonly Stays inVenue = new(settings.VenueGap), inArea = new(settings.Gap);
    private readonly long minStay = settings.MinStay.Micros();
    private readonly List<Stay> visits = [];
    private readonly List<long> steps = [];

    public void Add(long device, ReadOnlySpan<Trace> traces)
    {
        inVenue.Clear();
        inArea.Clear();
        foreach (ref readonly var trace in traces)
        {
            if (trace.IsInside)
            {
                var (venue, step) =
                    (trace.Place.Venue, trace.Place.Area != NameKey.Unknown ? trace.Place.Area : trace.Place.Zone);
                inVenue.Add(trace, new Place(venue));
                var isBetweenAreas = step == Venues.NoArea.Key
                    || (trace is { IsPlaced: true, Place.Area: NameKey.Unknown }
                        && venues.Plan(venue) is { HasDrawnAreas: true });
                if (step != NameKey.Unknown && !isBetweenAreas)
                {
                    inArea.Add(trace, new Place(venue, Area: step));
                }

                inArea.Leave(trace, minStay);
            }
        }

        foreach (var journey in inVenue.All)
        {
            if (question.Holds(journey.Start) && FindSteps(journey) > 1)
            {
                found(journey.Start, journey.Place.Venue, steps);
            }
        }
    }

    /// <summary>
    /// Sessions are often reported for a floor as well as for each room on it; the rooms are the route.
    /// </summary>
    private static bool Surrounds(Stay outer, Stay inner) =>
        outer.IsSession && outer.Start.At <= inner.Start.At && outer.End >= inner.End
        && (outer.Length > inner.Length || outer.Place.Area < inner.Place.Area);

    private int FindSteps(Stay journey)
    {
        visits.Clear();
        steps.Clear();
        foreach (var stay in inArea.All)
        {
            if (stay.Place.Venue == journey.Place.Venue && stay.Start.At >= journey.Start.At
                && stay.Start.At <= journey.End
                && stay.IsVisit(minStay))
            {
                visits.Add(stay);
            }
        }

        visits.Sort(static (left, right) =>
            (left.Start.At, left.End, left.Place.Area).CompareTo((right.Start.At, right.End, right.Place.Area)));
        foreach (var visit in visits)
        {
            if ((steps.Count == 0 || steps[^1] != visit.Place.Area)
                && !(visit.IsSession && visits.Exists(other => Surrounds(visit, other))))
            {
                steps.Add(visit.Place.Area);
            }
        }

        return steps.Count;
    }
}
