using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>Counts devices, visits and occupancy for one question.</summary>
internal sealed class TrafficTally(
    Question question, VisitSettings settings, Venues venues, IReadOnlyDictionary<long, Fit>? fits)
    : ITraceTally
{
    private readonly Stays stays = new(question.Needed > PlaceParts.Venue ? settings.Gap : settings.VenueGap);
    private readonly long minStay = settings.MinStay.Micros();
    private readonly bool nests = question.Needed.HasFlag(PlaceParts.Area)
        && venues.All.Any(plan => plan.Areas.Values.Any(area => area.Parent is not null));
    private readonly MinuteCounts? minutes = question.Asks("peak_occupancy") ? new() : null;
    private readonly bool countsPeople = question.Asks("people");
    private readonly Dictionary<RowKey, Counts> rows = [];
    private readonly List<(Counts Row, int Stay, int Trace)> seen = [];

    public void Add(long device, ReadOnlySpan<Trace> traces)
    {
        stays.Clear();
        seen.Clear();
        for (var index = 0; index < traces.Length; index++)
        {
            // Someone in an area is also in those around it; a row that takes in several of them counts the reading
            // once.
            var place = traces[index].Place;
            for (var area = nests ? venues.AreaOf(place.Venue, place.Area) : null; ;
                place = place with { Area = area.Label.Key })
            {
                var isCounted = question.Allows(place);
                if (isCounted)
                {
                    See(traces[index], index, place);
                }

                if ((area = area?.Parent) is null || (isCounted && !question.By.HasFlag(PlaceParts.Area)))
                {
                    break;
                }
            }

            stays.Leave(traces[index], minStay);
        }

        foreach (ref var stay in stays.All)
        {
            minutes?.Add(stay.Place.Only(question.By), stay);
            if (stay.IsVisit(minStay) && question.Holds(stay.Start))
            {
                RowOf(stay.Start, stay.Place).AddVisit(stay.Dwell);
            }
        }

        if (device != 0)
        {
            CountDevice(traces);
            CountDays(traces);
        }
    }

    public Dictionary<RowKey, Counts> Finish(IStoreReader store)
    {
        foreach (var (place, minute, people) in minutes?.All(store) ?? [])
        {
            if (question.Holds(minute) && rows.TryGetValue(question.KeyOf(minute, place), out var row))
            {
                row[Count.Peak] = Math.Max(row[Count.Peak], people);
            }
        }

        return rows;
    }

    private static int Bit(Count count, bool isSet = true) => isSet ? 1 << (int)count : 0;

    private void See(in Trace trace, int index, Place place)
    {
        var stay = trace.IsInside ? stays.Add(trace, place.Only(question.By | PlaceParts.Venue)) : -1;
        if (question.Holds(trace.First))
        {
            var row = RowOf(trace.First, place);

            // A stay that runs on unheard keeps its first clock, also when the clocks change.
            row.Sample = row[Count.Readings] == 0 ? trace.First : row.Sample;
            row[Count.Readings] += trace.Readings;
            row.Span(trace.First.At, trace.Last);
            seen.Add((row, stay, index));
        }

        if (countsPeople && stay >= 0 && trace.Weight > 0)
        {
            AddPresence(trace, ref stays.All[stay], place);
        }
    }

    private void AddPresence(in Trace trace, ref Stay stay, Place place)
    {
        var weight = trace.Weight * (fits?.GetValueOrDefault(place.Venue)?.Factor ?? 1);
        for (long at = Math.Max(trace.First.At, stay.CountedUpTo), end; at < trace.Until; at = stay.CountedUpTo = end)
        {
            var moment = trace.First with { At = at };
            end = Math.Min(trace.Until, question.StepEnd(moment));
            if (question.Holds(moment))
            {
                var row = RowOf(moment, place);
                row[Count.Presence] += (long)(weight * (end - at));
                row.Span(at, end);
            }
        }
    }

    /// <summary>On each day by itself, the device is a visitor of a row, else a passer-by.</summary>
    private void CountDays(ReadOnlySpan<Trace> traces)
    {
        const int Visitor = 2, PasserBy = 1;
        for (int first = 0, end; first < seen.Count; first = end)
        {
            var day = traces[seen[first].Trace].First.Day;
            for (end = first; end < seen.Count && traces[seen[end].Trace].First.Day == day; end++)
            {
                var (row, stay, index) = seen[end];
                var isVisit = stay >= 0 && stays.All[stay].IsVisit(minStay);
                row.Marks |= isVisit ? Visitor : traces[index] is { IsPerson: true, IsOneOff: false } ? PasserBy : 0;
            }

            foreach (var (row, _, _) in CollectionsMarshal.AsSpan(seen)[first..end])
            {
                var (visitors, passersby) = row.Daily!.Value;
                row.Daily = (visitors + (row.Marks >= Visitor ? 1 : 0), passersby + (row.Marks == PasserBy ? 1 : 0));
                row.Marks = 0;
            }
        }
    }

    private Counts RowOf(Moment moment, Place place)
    {
        var row = CollectionsMarshal.GetValueRefOrAddDefault(rows, question.KeyOf(moment, place), out _) ??= new Counts(
            moment);

        // Where venues keep different clocks, the same one is always chosen.
        row.Sample = moment.TimeZone < row.Sample.TimeZone ? moment : row.Sample;
        return row;
    }

    private void CountDevice(ReadOnlySpan<Trace> traces)
    {
        foreach (var (row, stay, index) in seen)
        {
            ref readonly var trace = ref traces[index];
            var isVisit = stay >= 0 && stays.All[stay].IsVisit(minStay);
            row.Marks |= Bit(Count.Devices) | Bit(Count.Randomised, trace.IsRandomised)
                | Bit(Count.Visitors, isVisit) | Bit(Count.CameBack, isVisit && trace.IsReturning)
                | Bit(trace.IsOneOff ? Count.OneOffs : Count.Passersby, trace.IsPerson);
        }

        foreach (var (row, _, _) in seen)
        {
            // In one row, a device is a visitor, else a passer-by, else a one-off.
            var marks = row.Marks;
            marks &= (marks & Bit(Count.Visitors)) != 0 ? ~(Bit(Count.Passersby) | Bit(Count.OneOffs))
                : (marks & Bit(Count.Passersby)) != 0 ? ~Bit(Count.OneOffs)
                : ~0;
            for (row.Marks = 0; marks != 0; marks &= marks - 1)
            {
                row[(Count)int.TrailingZeroCount(marks)]++;
            }
        }
    }
}
