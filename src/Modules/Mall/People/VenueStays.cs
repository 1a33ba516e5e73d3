namespace LiveInsight.Mall;

/// <summary>Tells each of a device's traces what follows from its whole stay at the venue.</summary>
internal sealed class VenueStays(VisitSettings settings)
{
    private readonly Stays stays = new(settings.VenueGap);
    private readonly List<int> stayOf = [], latestOf = [];

    public void MarkOneOffs(Span<Trace> traces)
    {
        if (!traces[0].IsRandomised)
        {
            return;
        }

        Join(traces, takesWeak: true);
        for (var index = 0; index < traces.Length; index++)
        {
            traces[index].IsOneOff = IsBrief(stays.All[stayOf[index]]);
        }
    }

    /// <summary>Sets <see cref="Trace.Weight"/> and <see cref="Trace.Until"/> of the traces that are inside.</summary>
    public void Weigh(Span<Trace> traces)
    {
        Join(traces, takesWeak: false);
        latestOf.Clear();
        for (var index = 0; index < traces.Length; index++)
        {
            if (stayOf[index] < 0)
            {
                continue;
            }

            ref var trace = ref traces[index];
            ref readonly var stay = ref stays.All[stayOf[index]];
            var isOneOff = trace.IsRandomised && IsBrief(stay);
            var isPasserBy = !isOneOff && stay.Length < settings.MinStay.Micros();
            trace.Weight = isPasserBy
                ? 0
                : DeviceWeight.Of(stay.Length, trace.IsRandomised, isOneOff, stay.Rssi, settings);
            trace.Until = isOneOff ? stay.Start.At + DeviceWeight.OneOffStay : trace.Last;
            if (stayOf[index] == latestOf.Count)
            {
                latestOf.Add(index);
            }
            else if (isOneOff)
            {
                trace.Weight = 0;
            }
            else
            {
                // Through a silence, the device is where it was last heard. A session states its own end.
                ref var latest = ref traces[latestOf[stayOf[index]]];
                latest.Until = latest.IsSession ? latest.Until : Math.Max(latest.Until, trace.First.At);
                latestOf[stayOf[index]] = trace.Last >= latest.Last ? index : latestOf[stayOf[index]];
            }
        }
    }

    private bool IsBrief(in Stay stay) =>
        stay.Length < settings.MinStay.Micros() || (stay.TimesHeard < settings.RandomReadings && !stay.IsSession);

    private void Join(ReadOnlySpan<Trace> traces, bool takesWeak)
    {
        stays.Clear();
        stayOf.Clear();
        foreach (ref readonly var trace in traces)
        {
            stayOf.Add(takesWeak || trace.IsInside ? stays.Add(trace, new Place(trace.Place.Venue)) : -1);
        }
    }
}
