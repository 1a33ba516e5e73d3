using System.Buffers.Binary;
using System.Numerics;

namespace LiveInsight.Views;

/// <summary>
/// Packs a run of numbers as steps above their least: the width of a count of steps in bits, the least number and,
/// unless all are equal, the size of a step and then each number's count. A few wide numbers that repeat, as names do,
/// are packed as a list instead: the mark 255, the list's length, the list, and each number's place in it. Everything
/// is little-endian. This is part of the data format.
/// </summary>
internal static class NumberPacking
{
    /// <summary>Whole words are read and written, so a buffer needs this many bytes past its content.</summary>
    public const int Slack = sizeof(long);

    private const byte ListMark = 255;
    private const int LongestList = 32;

    // A wider count, starting late in a byte, would not fit one word.
    private const int MostShiftedBits = 56;

    public static int LongestFor(int count) => 1 + (sizeof(long) * (2 + count));

    /// <summary>Gives the number of bytes written.</summary>
    public static int Write(ReadOnlySpan<long> numbers, Span<byte> target)
    {
        var (least, most) = Range(numbers);
        return (ulong)(most - least) >> MostShiftedBits > 0 && TryWriteList(numbers, target) is { } length
            ? length
            : WriteSteps(numbers, least, most, target);
    }

    /// <summary>Gives the number of bytes read.</summary>
    public static int Read(ReadOnlySpan<byte> source, Span<long> numbers)
    {
        if (source[0] != ListMark)
        {
            return ReadSteps(source, numbers);
        }

        Span<long> list = stackalloc long[source[1]];
        var length = 2 + ReadSteps(source[2..], list);
        length += ReadSteps(source[length..], numbers);
        foreach (ref var number in numbers)
        {
            number = list[(int)number];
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

    /// <summary>Null when that would save little.</summary>
    private static int? TryWriteList(ReadOnlySpan<long> numbers, Span<byte> target)
    {
        Span<long> list = stackalloc long[Math.Clamp((numbers.Length / 2) - 2, 0, LongestList)];
        Span<long> places = stackalloc long[numbers.Length];
        var count = 0;
        for (var next = 0; next < numbers.Length; next++)
        {
            places[next] = list[..count].IndexOf(numbers[next]) is >= 0 and var known ? known : count;
            if (places[next] == list.Length)
            {
                return null;
            }

            if (places[next] == count)
            {
                list[count++] = numbers[next];
            }
        }

        (target[0], target[1]) = (ListMark, (byte)count);
        var (least, most) = Range(list[..count]);
        var length = 2 + WriteSteps(list[..count], least, most, target[2..]);
        return length + WriteSteps(places, 0, count - 1, target[length..]);
    }

    private static int WriteSteps(ReadOnlySpan<long> numbers, long least, long most, Span<byte> target)
    {
        BinaryPrimitives.WriteInt64LittleEndian(target[1..], least);
        target[0] = 0;
        if (least == most)
        {
            return 1 + sizeof(long);
        }

        var step = CommonStep(numbers, least, (ulong)(most - least));
        var divisor = new Divisor(step);
        var width = BitOperations.Log2(divisor.Divide((ulong)(most - least))) + 1;
        width = target[0] = (byte)(width > MostShiftedBits ? 64 : width);
        BinaryPrimitives.WriteUInt64LittleEndian(target[(1 + sizeof(long))..], step);

        var (length, pending, pendingBits) = (1 + (2 * sizeof(long)), 0UL, 0);
        foreach (var number in numbers)
        {
            pending |= divisor.Divide((ulong)(number - least)) << pendingBits;
            BinaryPrimitives.WriteUInt64LittleEndian(target[length..], pending);
            pendingBits += width;
            length += pendingBits >> 3;
            pending = pendingBits == 64 ? 0 : pending >> (pendingBits & ~7);
            pendingBits &= 7;
        }

        target[length] = (byte)pending;
        return length + (pendingBits > 0 ? 1 : 0);
    }

    private static int ReadSteps(ReadOnlySpan<byte> source, Span<long> numbers)
    {
        var (width, least) = (source[0], BinaryPrimitives.ReadInt64LittleEndian(source[1..]));
        if (width == 0)
        {
            numbers.Fill(least);
            return 1 + sizeof(long);
        }

        var step = BinaryPrimitives.ReadUInt64LittleEndian(source[(1 + sizeof(long))..]);
        var (bit, mask) = (8 * (1 + (2 * sizeof(long))), ulong.MaxValue >> (64 - width));
        foreach (ref var number in numbers)
        {
            number = least
                + (long)(((BinaryPrimitives.ReadUInt64LittleEndian(source[(bit >> 3)..]) >> (bit & 7)) & mask) * step);
            bit += width;
        }

        return (bit + 7) >> 3;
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
}
