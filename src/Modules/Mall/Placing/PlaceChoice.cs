namespace LiveInsight.Mall;

/// <summary>Chooses a device's place from how loudly each sensor hears it.</summary>
internal static class PlaceChoice
{
    /// <summary>Added to the sensors of the place that the device is in already.</summary>
    private const double HysteresisDb = 1.5;

    // A sensor's weight falls to 1/e for each such step below the loudest.
    private const double VoteDb = 6, PullDb = 3;

    // So that a place gains little by having many sensors.
    private const int MostVotes = 3, MostPulls = 6;

    /// <summary>What tells two places apart: the area, else the zone, else the sensor.</summary>
    public static long KeyOf(Place place) => place.Area != 0 ? place.Area : place.Zone != 0 ? place.Zone : place.Sensor;

    /// <param name="levels">At least one. They are changed.</param>
    /// <param name="current">Where the device was, if anywhere.</param>
    public static Place Of(VenuePlan? plan, Span<Level> levels, Place? current)
    {
        var hasSensorsHere = false;
        foreach (ref var level in levels)
        {
            var isHere = current is { } place && KeyOf(level.Sensor) == KeyOf(place);
            level = isHere ? level with { Rssi = level.Rssi + HysteresisDb } : level;
            hasSensorsHere |= isHere;
        }

        levels.Sort(static (one, other) => (other.Rssi, other.Sensor.Sensor).CompareTo((one.Rssi, one.Sensor.Sensor)));
        var chosen = (plan is { HasDrawnAreas: true } ? Between(plan, levels) : null) ?? Loudest(levels);

        // The sensor changes only with the place, so that a stay is at one sensor.
        return current is { } kept && (KeyOf(kept) == KeyOf(chosen) || (!hasSensorsHere && IsNear(plan, levels, kept)))
            ? kept
            : chosen;
    }

    /// <summary>
    /// Hysteresis for an area with no sensor: a slightly louder signal at one of the loudest would choose it.
    /// </summary>
    private static bool IsNear(VenuePlan? plan, Span<Level> levels, Place place)
    {
        for (var index = 0; plan is { HasDrawnAreas: true } && index < Math.Min(levels.Length, MostVotes); index++)
        {
            var heard = levels[index];
            levels[index] = heard with { Rssi = heard.Rssi + (2 * HysteresisDb) };
            var area = Between(plan, levels)?.Area;
            levels[index] = heard;
            if (area == place.Area)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The place whose loudest few sensors are the loudest together.</summary>
    private static Place Loudest(ReadOnlySpan<Level> levels)
    {
        var (best, bestScore) = (levels[0].Sensor, 0.0);
        for (var first = 0; first < Math.Min(levels.Length, 2 * MostVotes); first++)
        {
            var (key, score, votes) = (KeyOf(levels[first].Sensor), 0.0, 0);
            for (var index = first; index < levels.Length && votes < MostVotes; index++)
            {
                if (KeyOf(levels[index].Sensor) == key)
                {
                    score += Math.Exp((levels[index].Rssi - levels[0].Rssi) / VoteDb);
                    votes++;
                }
            }

            (best, bestScore) = score > bestScore ? (levels[first].Sensor, score) : (best, bestScore);
        }

        return best;
    }

    /// <summary>
    /// What the plan has at the weighted centroid of the loudest sensors; null if the loudest has no position.
    /// </summary>
    private static Place? Between(VenuePlan plan, ReadOnlySpan<Level> levels)
    {
        var loudest = levels[0];
        if (!plan.SensorPositions.ContainsKey(loudest.Sensor.Sensor))
        {
            return null;
        }

        double WeightOf(Level level) => Math.Exp((level.Rssi - loudest.Rssi) / PullDb);

        // Without this, faint sensors on every side would pull each device towards the middle.
        var floor = levels.Length > MostPulls ? WeightOf(levels[MostPulls]) * 0.99 : 0;
        var (latitude, longitude, total) = (0.0, 0.0, 0.0);
        foreach (var level in levels[..Math.Min(levels.Length, MostPulls)])
        {
            if (plan.SensorPositions.TryGetValue(level.Sensor.Sensor, out var position))
            {
                var weight = WeightOf(level) - floor;
                latitude += weight * position.Latitude;
                longitude += weight * position.Longitude;
                total += weight;
            }
        }

        // A point between areas, as in a wall, is left to the sensors' own areas.
        return plan.Find(latitude / total, longitude / total, loudest.Sensor.Zone) is { Area: { } area } patch
            ? loudest.Sensor with { Area = area.Label.Key, Zone = patch.Zone?.Key ?? loudest.Sensor.Zone }
            : null;
    }
}
