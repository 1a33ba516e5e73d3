using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace LiveInsight.Kafka;

/// <summary>
/// Reads Avro's binary primitives. No length or count in a message makes it take more than bounded time and memory.
/// </summary>
internal ref struct AvroReader(ReadOnlySpan<byte> bytes)
{
    private const int MostValues = 2_000_000;
    private const int DeepestNesting = 32;

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int position;
    private long values;
    private int depth;

    public readonly int Position => position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadLong()
    {
        if ((uint)position < (uint)bytes.Length && bytes[position] is < 0x80 and var only)
        {
            position++;
            return (only >> 1) ^ -(only & 1);
        }

        return ReadLongerLong();
    }

    public double ReadDouble() => BinaryPrimitives.ReadDoubleLittleEndian(Take(8));

    public float ReadFloat() => BinaryPrimitives.ReadSingleLittleEndian(Take(4));

    public ReadOnlySpan<byte> ReadBytes() => Take(ReadLong());

    public string ReadString()
    {
        try
        {
            return StrictUtf8.GetString(ReadBytes());
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidDataException("a string is not UTF-8");
        }
    }

    /// <summary>The number of a union's branch or an enum's symbol.</summary>
    public int ReadChoice(int choices) =>
        ReadLong() is var choice && (ulong)choice < (ulong)choices
            ? (int)choice
            : throw new InvalidDataException("a union or an enum has no such choice");

    /// <summary>The number of items in the next block of an array or map; 0 ends it.</summary>
    public int ReadBlock()
    {
        var count = ReadLong();
        if (count < 0)
        {
            count = -count;
            ReadLong();
        }

        Spend(count);
        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Take(long length)
    {
        if ((ulong)length > (ulong)(bytes.Length - position))
        {
            throw EndsEarly();
        }

        position += (int)length;
        return bytes.Slice(position - (int)length, (int)length);
    }

    public readonly void ExpectEnd()
    {
        if (position != bytes.Length)
        {
            throw new InvalidDataException("bytes are left over after its last field");
        }
    }

    public void EnterRecord(int fields)
    {
        Spend(fields);
        if (++depth > DeepestNesting)
        {
            throw new InvalidDataException("its records are nested more than 32 deep");
        }
    }

    public void LeaveRecord() => depth--;

    private static InvalidDataException EndsEarly() => new("it ends too early");

    // Nulls and empty records take no bytes, so the length of the message does not bound their number.
    private void Spend(long count)
    {
        if ((ulong)count > MostValues || (values += count) > MostValues)
        {
            throw new InvalidDataException("it claims more than 2,000,000 values");
        }
    }

    private long ReadLongerLong()
    {
        ulong zigzag = 0;
        var rest = bytes[position..];
        for (var (count, shift) = (0, 0); shift < 70; shift += 7)
        {
            var next = count < rest.Length ? rest[count++] : throw EndsEarly();
            zigzag |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                position += count;
                return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
            }
        }

        throw new InvalidDataException("a number is longer than ten bytes");
    }
}
