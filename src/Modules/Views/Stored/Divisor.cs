using System.Numerics;

namespace LiveInsight.Views;

/// <summary>Dividing is slow, but a division that leaves nothing over is a multiplication and a rotation.</summary>
internal readonly struct Divisor
{
    private readonly int twos;
    private readonly ulong inverse;
    private readonly ulong largestQuotient;

    public Divisor(ulong value)
    {
        (twos, largestQuotient) = (BitOperations.TrailingZeroCount(value), ulong.MaxValue / value);

        // The odd part's inverse modulo 2⁶⁴. Each round of Newton's method doubles the bits that are right, from three.
        var odd = inverse = value >> twos;
        for (var round = 0; round < 5; round++)
        {
            inverse *= 2 - (odd * inverse);
        }
    }

    public ulong Divide(ulong multiple) => BitOperations.RotateRight(multiple * inverse, twos);

    public bool GoesInto(ulong number) => Divide(number) <= largestQuotient;
}
