using System.Globalization;

namespace LiveInsight.Core;

/// <summary>Money and quantities: decimals of six places, held as scaled 64-bit integers.</summary>
internal static class Exact
{
    public const long Scale = 1_000_000;

    /// <summary>
    /// The largest size of one value, just under a million million. A few of them add up without overflow.
    /// </summary>
    public const long Largest = (1_000_000_000_000 * Scale) - 1;

    /// <summary>Rounds to six places, halves away from zero. False when the value is too large.</summary>
    public static bool TryFrom(decimal value, out long scaled)
    {
        var fits = Math.Abs(value) <= (decimal)Largest / Scale;
        scaled = fits ? (long)Math.Round(value * Scale, MidpointRounding.AwayFromZero) : 0;
        return fits;
    }

    public static long From(decimal value) =>
        TryFrom(value, out var scaled)
            ? scaled
            : throw new OverflowException($"{value} has more than twelve digits before the point.");

    /// <summary>The value, with no trailing zeros.</summary>
    public static decimal ToDecimal(decimal scaled) => scaled / Scale;

    public static string Format(long scaled) => ToDecimal(scaled).ToString(CultureInfo.InvariantCulture);

    /// <summary>Multiplies two scaled values, rounding as <see cref="TryFrom"/> does.</summary>
    public static bool TryMultiply(long left, long right, out long product)
    {
        // Quantities are nearly always whole, which needs no 128-bit division.
        var (whole, fraction) = Math.DivRem(left, Scale);
        var wide = fraction == 0 ? Math.BigMul(whole, right) : RoundToScale(Math.BigMul(left, right));
        product = (long)wide;
        return wide >= -Largest && wide <= Largest;
    }

    private static Int128 RoundToScale(Int128 value) => (value + (Int128.Sign(value) * (Scale / 2))) / Scale;
}
