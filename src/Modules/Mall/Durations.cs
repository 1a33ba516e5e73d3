namespace LiveInsight.Mall;

internal static class Durations
{
    public const long Minute = 60 * EventTime.MicrosPerSecond;

    public static long Micros(this TimeSpan span) => span.Ticks / TimeSpan.TicksPerMicrosecond;
}
