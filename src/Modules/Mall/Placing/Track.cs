using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>Consecutive readings, from <paramref name="First"/> up to <paramref name="End"/>, with the device in one place.</summary>
internal readonly record struct Leg(Place Place, int First, int End);

/// <summary>Cuts a device's readings into legs, as the <see cref="Locator"/> placed it, corrected with hindsight.</summary>
internal sealed class Track
{
    // A shorter leg has too few readings to be told from its neighbours, and is too short for a visit.
    private const long LeastCompared = 20 * EventTime.MicrosPerSecond;
    private const long LongestSilence = 10 * Durations.Minute;

    private readonly List<Level> levels = [];
    private readonly List<Leg> legs = [];

    /// <param name="readings">Of one device, venue and day, in order.</param>
    /// <returns>Good until the next call.</returns>
    public List<Leg> LegsOf(ReadOnlySpan<Reading> readings, VenuePlan? plan)
    {
        legs.Clear();
        var locator = new Locator(plan);
        for (int first = 0, end; first < readings.Length; first = end)
        {
            end = first + Reading.FirstFrameLength(readings[first..]);
            Level.Loudest(readings[first..end], levels);
            locator.Add(readings[end - 1].Time.At, levels);
            if (legs is [.., var last] && last.Place == locator.Place && !FollowsSilence(readings, first))
            {
                legs[^1] = last with { End = end };
            }
            else
            {
                legs.Add(new Leg(locator.Place, first, end));
            }
        }

        if (legs.Count > 1)
        {
            JoinLegsAtOneSpot(readings, plan);
        }

        return legs;
    }

    private static bool FollowsSilence(ReadOnlySpan<Reading> readings, int index) =>
        index > 0 && readings[index].Time.At - readings[index - 1].Time.At > LongestSilence;

    /// <summary>On a border, noise can carry a device across. If it sounds the same on both sides, it never moved.</summary>
    private void JoinLegsAtOneSpot(ReadOnlySpan<Reading> readings, VenuePlan? plan)
    {
        (int Index, Fingerprint Print)? settled = null;
        var kept = 0;
        for (var index = 0; index < legs.Count; index++)
        {
            var leg = legs[kept++] = legs[index];
            settled = FollowsSilence(readings, leg.First) ? null : settled;
            if (readings[leg.End - 1].Time.At - readings[leg.First].Time.At < LeastCompared)
            {
                continue;
            }

            var print = FingerprintOf(readings[leg.First..leg.End]);
            if (settled is var (earlier, spot) && spot.IsLike(print))
            {
                spot.Add(print);
                legs[earlier] = new Leg(PlaceChoice.Of(plan, spot.Levels(), current: null), legs[earlier].First, leg.End);
                kept = earlier + 1;
            }
            else
            {
                settled = (kept - 1, print);
            }
        }

        legs.RemoveRange(kept, legs.Count - kept);
    }

    private Fingerprint FingerprintOf(ReadOnlySpan<Reading> readings)
    {
        var print = new Fingerprint();
        for (int length; !readings.IsEmpty; readings = readings[length..])
        {
            length = Reading.FirstFrameLength(readings);
            Level.Loudest(readings[..length], levels);
            print.Add(CollectionsMarshal.AsSpan(levels));
        }

        return print;
    }
}
