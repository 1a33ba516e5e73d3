using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>
/// Consecutive readings, from <paramref name="First"/> up to <paramref name="End"/>, with the device in one place.
/// </summary>
internal readonly record struct Leg(Place Place, int First, int End);

/// <summary>
/// Cuts a device's readings into legs, as the <see cref="Locator"/> placed it, corrected with hindsight.
/// </summary>
internal sealed class Track
{
    // Fewer seconds of readings cannot tell one spot from another.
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

        Settle(readings, plan);
        return legs;
    }

    private static bool IsLong(ReadOnlySpan<Reading> readings) =>
        readings[^1].Time.At - readings[0].Time.At >= LeastCompared;

    private static bool FollowsSilence(ReadOnlySpan<Reading> readings, int index) =>
        index > 0 && readings[index].Time.At - readings[index - 1].Time.At > LongestSilence;

    /// <summary>
    /// Places each long leg by all of its readings. On a border, noise can carry a device across: if it sounds the same
    /// on both sides, it never moved, and the legs are joined.
    /// </summary>
    private void Settle(ReadOnlySpan<Reading> readings, VenuePlan? plan)
    {
        (int Index, Fingerprint Print)? settled = null;

        // The legs from `pending` up to `kept` are yet to be compared: one long leg, or short ones that add up to as
        // much.
        var (pending, kept) = (0, 0);
        for (var index = 0; index < legs.Count; index++)
        {
            var leg = legs[kept++] = legs[index];
            var isAfresh = FollowsSilence(readings, leg.First);
            settled = isAfresh ? null : settled;
            pending = isAfresh || IsLong(readings[leg.First..leg.End]) ? kept - 1 : pending;
            var compared = readings[legs[pending].First..leg.End];
            if (!IsLong(compared))
            {
                continue;
            }

            var print = FingerprintOf(compared);
            if (settled is var (earlier, spot) && spot.IsLike(print))
            {
                spot.Add(print);
                legs[earlier] =
                    new Leg(PlaceChoice.Of(plan, spot.Levels(), current: null), legs[earlier].First, leg.End);
                kept = earlier + 1;
            }
            else
            {
                legs[kept - 1] = pending == kept - 1
                    ? leg with { Place = PlaceChoice.Of(plan, print.Levels(), leg.Place) }
                    : leg;
                settled = (pending, print);
            }

            pending = kept;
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
