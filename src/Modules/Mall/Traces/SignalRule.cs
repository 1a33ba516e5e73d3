using static System.FormattableString;

namespace LiveInsight.Mall;

/// <summary>Which readings are of someone who is not inside.</summary>
/// <param name="Outside">Area keys, in rising order.</param>
internal sealed record SignalRule(long MinRssi, long[] Outside)
{
    /// <summary>
    /// A hash of the drawn areas and the sensors' positions, by which readings are placed between sensors.
    /// </summary>
    public long Plans { get; init; }

    public static SignalRule Of(VisitSettings visits) =>
        new(visits.MinRssi * Exact.Scale, [.. visits.Outside.Select(area => NameKey.Of(Sighting.Area, area)).Order()]);

    public bool IsSameAs(SignalRule? other) => MinRssi == other?.MinRssi && Outside.SequenceEqual(other.Outside);

    public bool PlacesAs(SignalRule? other) => IsSameAs(other) && Plans == other!.Plans;

    /// <summary>1 for such a reading, else 0.</summary>
    public string IsWeakSql()
    {
        var outside = string.Concat(Outside.Select(area => Invariant($" OR area = {area}")));
        return Invariant($"CAST(CASE WHEN rssi < {MinRssi}{outside} THEN 1 ELSE 0 END AS BIGINT)");
    }
}
