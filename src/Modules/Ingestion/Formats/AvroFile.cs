using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads an Avro container: a header with the schema, then blocks of records, each followed by the header's marker.
/// </summary>
internal static class AvroFile
{
    private const int MarkerLength = 16;
    private const int MostMetadata = 1_000;

    public static IEnumerable<NestedRecord> Read(Content content, IAvroDecoders decoders, LimitSettings limits)
    {
        using var reader = new BinaryReader(new BufferedStream(content.Open(4)));
        var metadata = ReadMetadata(reader, limits);
        var decoder = decoders.For(
            metadata.GetValueOrDefault("avro.schema") ?? throw new InvalidDataException("it has no schema"));
        var marker = reader.ReadBytes(MarkerLength);
        while (reader.BaseStream.Position < content.Length)
        {
            var count = ReadLong(reader);
            var block = Unpack(ReadBytes(reader, limits), metadata.GetValueOrDefault("avro.codec", "null"), limits);
            if (!reader.ReadBytes(MarkerLength).SequenceEqual(marker) || count < 0 || count > block.Length)
            {
                throw new InvalidDataException("a block does not end where it should");
            }

            var offset = 0;
            for (; count > 0; count--)
            {
                yield return decoder.ReadNext(block.Span[offset..], out var length) as NestedRecord
                    ?? throw new InvalidDataException("its values are not records");
                offset += length;
            }

            if (offset != block.Length)
            {
                throw new InvalidDataException("a block holds more than it says");
            }
        }
    }

    private static Dictionary<string, string> ReadMetadata(BinaryReader reader, LimitSettings limits)
    {
        var metadata = new Dictionary<string, string>();
        for (long count; (count = ReadLong(reader)) != 0;)
        {
            // A negative count is followed by the size of its entries.
            _ = count < 0 ? ReadLong(reader) : 0;
            for (count = Math.Abs(count); count > 0 && metadata.Count < MostMetadata; count--)
            {
                metadata[Encoding.UTF8.GetString(ReadBytes(reader, limits))] =
                    Encoding.UTF8.GetString(ReadBytes(reader, limits));
            }
        }

        return metadata;
    }

    private static long ReadLong(BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is var zigzag ? (zigzag >>> 1) ^ -(zigzag & 1) : 0;

    private static byte[] ReadBytes(BinaryReader reader, LimitSettings limits) => ReadLong(reader) switch
    {
        var length when length < 0 || length > reader.BaseStream.Length - reader.BaseStream.Position =>
            throw new InvalidDataException("it ends too early"),
        var length when length > LimitSettings.Bytes(limits.BlockMb) => throw limits.BlockTooLarge(),
        var length => reader.ReadBytes((int)length),
    };

    private static ReadOnlyMemory<byte> Unpack(byte[] block, string codec, LimitSettings limits)
    {
        var most = LimitSettings.Bytes(limits.BlockMb);
        if (codec == "snappy")
        {
            var packed = block.AsSpan(..^4);
            var bytes = Snappier.Snappy.GetUncompressedLength(packed) <= most
                ? Snappier.Snappy.DecompressToArray(packed)
                : throw limits.BlockTooLarge();
            return Crc32.HashToUInt32(bytes) == BinaryPrimitives.ReadUInt32BigEndian(block.AsSpan(^4))
                ? bytes
                : throw new InvalidDataException("a block does not match its checksum");
        }

        using Stream source = codec switch
        {
            "null" => new MemoryStream(block),
            "deflate" => new DeflateStream(new MemoryStream(block), CompressionMode.Decompress),
            "zstandard" => new ZstdSharp.DecompressionStream(new MemoryStream(block)),
            _ => throw new RefusalException(
                $"Its blocks are packed with {Words.Shown(codec)}. Write it with deflate, snappy or zstandard."),
        };
        var unpacked = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; (read = source.Read(buffer)) > 0;)
        {
            unpacked.Write(buffer, 0, unpacked.Length + read <= most ? read : throw limits.BlockTooLarge());
        }

        return unpacked.GetBuffer().AsMemory(0, (int)unpacked.Length);
    }
}
