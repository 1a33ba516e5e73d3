using System.Globalization;
using System.Numerics;

namespace LiveInsight.Core;

/// <summary>The logical types of Kafka Connect and Debezium, which JSON and Avro schemas name alike.</summary>
internal static class ConnectTypes
{
    public const string Decimal = "org.apache.kafka.connect.data.Decimal";
    public const string VariableScaleDecimal = "io.debezium.data.VariableScaleDecimal";

    private const int LongestDecimal = 512;

    /// <summary>The way to read a whole number of that type; null if the type is no date or time.</summary>
    public static Func<long, object>? TimeReader(string? type) => type switch
    {
        "org.apache.kafka.connect.data.Date" or "io.debezium.time.Date" =>
            days => DateOnly.FromDateTime(Clock(days, TimeSpan.TicksPerDay)),
        "org.apache.kafka.connect.data.Time" or "io.debezium.time.Time" =>
            millis => TimeOnly.FromDateTime(Clock(millis, TimeSpan.TicksPerMillisecond)),
        "io.debezium.time.MicroTime" => micros => TimeOnly.FromDateTime(Clock(micros, TimeSpan.TicksPerMicrosecond)),
        "io.debezium.time.NanoTime" => nanos => TimeOnly.FromDateTime(Clock(nanos / TimeSpan.NanosecondsPerTick, 1)),
        "org.apache.kafka.connect.data.Timestamp" =>
            millis => DateTime.SpecifyKind(Clock(millis, TimeSpan.TicksPerMillisecond), DateTimeKind.Utc),

        // These are wall-clock readings. Debezium sends instants as text.
        "io.debezium.time.Timestamp" => millis => Clock(millis, TimeSpan.TicksPerMillisecond),
        "io.debezium.time.MicroTimestamp" => micros => Clock(micros, TimeSpan.TicksPerMicrosecond),
        "io.debezium.time.NanoTimestamp" => nanos => Clock(nanos / TimeSpan.NanosecondsPerTick, 1),
        _ => null,
    };

    /// <summary>These are wall-clock readings too, although their text ends in Z.</summary>
    public static bool IsLocalText(string? type) =>
        type is "io.debezium.time.IsoTimestamp" or "io.debezium.time.IsoDate" or "io.debezium.time.IsoTime";

    /// <summary>A decimal, or its text when it is too large for one.</summary>
    /// <param name="unscaled">Its digits as a big-endian two's-complement integer.</param>
    public static object Number(ReadOnlySpan<byte> unscaled, long scale)
    {
        var text = unscaled.Length <= LongestDecimal
            ? FormattableString.Invariant($"{new BigInteger(unscaled, isBigEndian: true)}E{-scale}")
            : throw new InvalidDataException("a decimal is longer than 512 bytes");
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : text;
    }

    /// <summary>Held at the calendar's ends, where a database's "infinity" lands.</summary>
    private static DateTime Clock(long sinceEpoch, long ticksEach)
    {
        var ticks = ((Int128)sinceEpoch * ticksEach) + DateTime.UnixEpoch.Ticks;
        return new DateTime((long)Int128.Clamp(ticks, 0, DateTime.MaxValue.Ticks));
    }
}
