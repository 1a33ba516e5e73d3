using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>The mean signal at each sensor over some frames. It tells one spot from another.</summary>
internal sealed class Fingerprint
{
    private const double Inaudible = -90;

    // How far a mean wanders at one spot however many readings it has, as doors open and people pass.
    private const double DriftDb = 1.5;

    // The root mean square of the differences, in standard errors, up to which two fingerprints are of one spot.
    private const double Tolerance = 1.5;

    private readonly Dictionary<long, Sum> sums = [];
    private int frames, steps;
    private double stepsDb;

    public void Add(ReadOnlySpan<Level> frame)
    {
        frames++;
        foreach (var level in frame)
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, level.Sensor.Sensor, out var isKnown);
            if (isKnown)
            {
                steps++;
                stepsDb += Math.Abs(level.Rssi - sum.Last);
            }

            sum = new Sum(level.Sensor, sum.Total + level.Rssi, sum.Count + 1, level.Rssi);
        }
    }

    public void Add(Fingerprint other)
    {
        (frames, steps, stepsDb) = (frames + other.frames, steps + other.steps, stepsDb + other.stepsDb);
        foreach (var (sensor, added) in other.sums)
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, sensor, out _);
            sum = added with { Total = sum.Total + added.Total, Count = sum.Count + added.Count };
        }
    }

    /// <summary>A sensor that heard only some of the frames counts as that much fainter.</summary>
    public Level[] Levels() =>
        [.. sums.Values.Select(sum => new Level(sum.Sensor, sum.Mean + (10 * Math.Log10((double)sum.Count / frames))))];

    public bool IsLike(Fingerprint other)
    {
        // The mean step between two readings is 1.13 standard deviations of one.
        var noise = (stepsDb + other.stepsDb) / Math.Max(1, steps + other.steps) / 1.13;
        var (squares, weights) = (0.0, 0.0);
        foreach (var sensor in sums.Keys.Union(other.sums.Keys))
        {
            var (mine, theirs) = (sums.GetValueOrDefault(sensor), other.sums.GetValueOrDefault(sensor));
            var variance = (DriftDb * DriftDb)
                + (noise * noise * ((1.0 / Math.Max(1, mine.Count)) + (1.0 / Math.Max(1, theirs.Count))));
            var weight = Math.Max((double)mine.Count / frames, (double)theirs.Count / other.frames);
            squares += weight * Math.Pow(mine.Mean - theirs.Mean, 2) / variance;
            weights += weight;
        }

        return Math.Sqrt(squares / weights) < Tolerance;
    }

    private readonly record struct Sum(Place Sensor, double Total, int Count, double Last)
    {
        public double Mean => Count == 0 ? Inaudible : Total / Count;
    }
}
