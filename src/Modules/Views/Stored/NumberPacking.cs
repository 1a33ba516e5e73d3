using System.Buffers.Binary;
using System.Numerics;

namespace LiveInsight.Views;

/// <summary>
/// Packs a run of numbers as steps above their least: the width of a step in bytes, the least number and, unless all are equal,
/// the size of a step and then each number's steps. Everything is little-endian. This is part of the data format.
/// </summary>
internal static class NumberPacking
{
    /// <summary>Whole words are read and written, so a buffer needs this many bytes past its content.</summary>
    public const int Slack = sizeof(long);

    public static int LongestFor(int count) => 1 + (sizeof(long) * (2 + count));

    /// <summary>Gives the number of bytes written.</summary>
    public static int Write(ReadOnlySpan<long> numbers, Span<byte> target)
    {
        var (least, most) = Range(numbers);
        BinaryPrimitives.WriteInt64LittleEndian(target[1..], least);
        target[0] = 0;
        if (least == most)
        {
            return 1 + sizeof(long);
        }

        var step = CommonStep(numbers, least, (ulong)(most - least));
        var width = (BitOperations.Log2((ulong)(most - least) / step) / 8) + 1;
        var length = 1 + (2 * sizeof(long));
        target[0] = (byte)width;
        BinaryPrimitives.WriteUInt64LittleEndian(target[(1 + sizeof(long))..], step);
        var divisor = new Divisor(step);
        foreach (var number in numbers)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(target[length..], divisor.Divide((ulong)(number - least)));
            length += width;
        }

        return length;
    }

    /// <summary>Gives the number of bytes read.</summary>
    public static int Read(ReadOnlySpan<byte> source, Span<long> numbers)
    {
        var (width, least) = (source[0], BinaryPrimitives.ReadInt64LittleEndian(source[1..]));
        if (width == 0)
        {
            numbers.Fill(least);
            return 1 + sizeof(long);
        }

        var step = BinaryPrimitives.ReadUInt64LittleEndian(source[(1 + sizeof(long))..]);
        var (length, mask) = (1 + (2 * sizeof(long)), ulong.MaxValue >> (64 - (8 * width)));
        foreach (ref var number in numbers)
        {
            number = least + (long)((BinaryPrimitives.ReadUInt64LittleEndian(source[length..]) & mask) * step);
            length += width;
        }

        return length;
    }

    public static (long Least, long Most) Range(ReadOnlySpan<long> numbers)
    {
        var (least, most) = (new Vector<long>(numbers[0]), new Vector<long>(numbers[0]));
        for (; numbers.Length >= Vector<long>.Count; numbers = numbers[Vector<long>.Count..])
        {
            var next = new Vector<long>(numbers);
            (least, most) = (Vector.Min(least, next), Vector.Max(most, next));
        }

        var range = (Least: least[0], Most: most[0]);
        for (var lane = 1; lane < Vector<long>.Count; lane++)
        {
            range = (Math.Min(range.Least, least[lane]), Math.Max(range.Most, most[lane]));
        }

        foreach (var number in numbers)
        {
            range = (Math.Min(range.Least, number), Math.Max(range.Most, number));
        }

        return range;
    }

    /// <summary>The greatest common divisor: a cent for prices, a minute for times.</summary>
    private static ulong CommonStep(ReadOnlySpan<long> numbers, long least, ulong span)
    {
        var (step, divisor) = (span, new Divisor(span));
        for (var next = 0; next < numbers.Length && step > 1; next++)
        {
            var rest = (ulong)(numbers[next] - least);
            if (!divisor.GoesInto(rest))
            {
                while (rest != 0)
                {
                    (step, rest) = (rest, step % rest);
                }

                divisor = new Divisor(step);
            }
        }

        return step;
    }

    /// <summary>Dividing is slow, but a division that leaves nothing over is a multiplication and a rotation.</summary>
    private readonly struct Divisor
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
}
