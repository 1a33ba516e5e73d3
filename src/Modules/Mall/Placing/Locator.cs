using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>
/// Follows one device in one venue, a frame at a time. Each sensor's signal has a short and a long exponential moving
/// average. The short ones choose the place, but only while they differ from the long ones: a device whose signals have
/// not changed has not moved.
/// </summary>
internal sealed class Locator(VenuePlan? plan)
{
    private const double ShortSeconds = 2, LongSeconds = 30;

    // A device that is heard seldom is still smoothed over a few frames.
    private const double LargestShortStep = 0.7, LargestLongStep = 0.3;

    // In dB. A sensor that stops hearing a device fades by the slower of the two rates, until it is forgotten.
    private const double FadePerSecond = 0.25, FadePerFrame = 5, FadeToForget = 30;

    private const double Inaudible = -95;
    private const double MovingAboveDb = 2.5;
    private const long KeepsMoving = 6 * EventTime.MicrosPerSecond;
    private const int SettlingFrames = 5;

    // After this long a silence, nothing is known about where the device is.
    private const long Memory = 10 * Durations.Minute;

    private readonly List<Level> levels = [];
    private List<Signal> signals = [];
    private long heardAt, movedAt;
    private int frames;

    public Place Place { get; private set; }

    public Locator Copy() =>
        new(plan) { signals = [.. signals], heardAt = heardAt, movedAt = movedAt, frames = frames, Place = Place };

    /// <param name="heard">The loudest readings of a frame that is later than the last one.</param>
    public void Add(long at, List<Level> heard)
    {
        if (at - heardAt > Memory)
        {
            signals.Clear();
            frames = 0;
        }

        frames++;
        foreach (var level in heard)
        {
            Hear(level, at);
        }

        var change = UpdateLevels(at);
        heardAt = at;
        if (change > MovingAboveDb || frames <= SettlingFrames)
        {
            movedAt = at;
        }

        if (at - movedAt <= KeepsMoving)
        {
            Place = PlaceChoice.Of(plan, CollectionsMarshal.AsSpan(levels), frames == 1 ? null : Place);
        }
    }

    /// <summary>The weight of a new value in a moving average, which starts as a plain mean.</summary>
    private static double Step(int count, long micros, double seconds, double largest) =>
        Math.Max(1.0 / count, Math.Min(largest, 1 - Math.Exp(-micros / (seconds * EventTime.MicrosPerSecond))));

    private void Hear(Level level, long at)
    {
        var index = 0;
        while (index < signals.Count && signals[index].Sensor.Sensor != level.Sensor.Sensor)
        {
            index++;
        }

        if (index == signals.Count)
        {
            signals.Add(new Signal { Long = frames == 1 ? level.Rssi : Inaudible });
        }

        ref var signal = ref CollectionsMarshal.AsSpan(signals)[index];
        signal.Short += Step(++signal.Count, at - signal.At, ShortSeconds, LargestShortStep)
            * (level.Rssi - signal.Short);
        (signal.Sensor, signal.At, signal.Frame) = (level.Sensor, at, frames);
    }

    /// <summary>Gives the mean distance in dB between the short and the long averages.</summary>
    private double UpdateLevels(long at)
    {
        var (step, change) = (Step(frames, at - heardAt, LongSeconds, LargestLongStep), 0.0);
        levels.Clear();
        for (var index = signals.Count - 1; index >= 0; index--)
        {
            ref var signal = ref CollectionsMarshal.AsSpan(signals)[index];
            var silentSeconds = (double)(at - signal.At) / EventTime.MicrosPerSecond;
            var fade = Math.Min(FadePerSecond * silentSeconds, FadePerFrame * (frames - signal.Frame));
            var level = signal.Short - fade;
            levels.Add(new Level(signal.Sensor, level));
            change += Math.Abs(level - signal.Long);
            signal.Long += step * (level - signal.Long);
            if (fade >= FadeToForget)
            {
                signals.RemoveAt(index);
            }
        }

        return change / levels.Count;
    }

    private struct Signal
    {
        public Place Sensor;
        public double Short, Long;
        public long At;
        public int Count, Frame;
    }
}
