using System.Globalization;

namespace LiveInsight.Kafka;

/// <summary>What Avro's times and numbers stand for.</summary>
internal static class AvroValues
{
    private const int MostDecimals = 28;

    private static readonly long EpochTicks = DateTime.UnixEpoch.Ticks;

    /// <summary>
    /// Held at the calendar's ends: a field that nobody reads may say "never", and the pipeline refuses such a time for
    /// a sale.
    /// </summary>
    public static DateTime Clock(long sinceEpoch, long ticksEach)
    {
        var high = Math.BigMul(sinceEpoch, ticksEach, out var ticks);
        ticks = high == ticks >> 63 ? ticks : high < 0 ? long.MinValue : long.MaxValue;
        return new DateTime(EpochTicks + Math.Clamp(ticks, -EpochTicks, DateTime.MaxValue.Ticks - EpochTicks));
    }

    /// <summary>A decimal's digits, where they fit 64 bits.</summary>
    public static long? ShortDigits(ReadOnlySpan<byte> unscaled, int scale)
    {
        if (unscaled.Length is 0 or > 8 || scale is < 0 or > MostDecimals)
        {
            return null;
        }

        long digits = (sbyte)unscaled[0];
        foreach (var next in unscaled[1..])
        {
            digits = (digits << 8) | next;
        }

        return digits;
    }

    /// <summary>A decimal, or its text when it is too large for one.</summary>
    public static object Number(ReadOnlySpan<byte> unscaled, int scale)
    {
        if (ShortDigits(unscaled, scale) is { } digits)
        {
            var size = digits < 0 ? 0 - (ulong)digits : (ulong)digits;
            return new decimal((int)size, (int)(size >> 32), 0, digits < 0, (byte)scale);
        }

        return ConnectTypes.Number(unscaled, scale);
    }

    /// <summary>A <c>big-decimal</c> carries its scale after its digits.</summary>
    public static object BigDecimal(ReadOnlySpan<byte> encoded)
    {
        var reader = new AvroReader(encoded);
        var unscaled = reader.ReadBytes();
        var scale = reader.ReadLong();
        reader.ExpectEnd();
        return scale is >= -1000 and <= 1000
            ? Number(unscaled, (int)scale)
            : throw new InvalidDataException("a decimal has more than 1,000 places");
    }

    /// <summary>1234.56f is meant as 1234.56, and not as the 1234.56005859375 that it widens to.</summary>
    public static double Widen(float value)
    {
        Span<char> shortest = stackalloc char[32];
        value.TryFormat(shortest, out var length, provider: CultureInfo.InvariantCulture);
        return double.Parse(shortest[..length], CultureInfo.InvariantCulture);
    }
}
