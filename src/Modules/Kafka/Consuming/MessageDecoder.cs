using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>Works out what each message of a partition is, and hands it to the layouts.</summary>
/// <param name="seed">Stands for the partition in each message's origin.</param>
internal sealed class MessageDecoder(Topic topic, string? header, long seed, WriterSchemas schemas)
{
    private const int LongestHeader = 16_384;

    private static readonly RecordShape ListShape = new(["lines"]);

    private readonly IStreamDecoder decoder = topic.NewDecoder(header);
    private (SchemaKey Key, Writer? Writer) last;

    /// <summary>The last CSV header that came as a message.</summary>
    public string? Header { get; private set; } = header;

    public static string Describe(long offset) => FormattableString.Invariant($"offset {offset}");

    /// <summary>Null when the message was taken. Else its schema is still being looked up: offer it again after the task.</summary>
    public Task? Add(ConsumeResult<byte[]?, byte[]?> result)
    {
        var message = result.Message;
        var place = new MessagePlace(result.Offset, OriginOf(result));
        if (message.Value is not { } value)
        {
            decoder.Reject(place, "It is a tombstone: a key with no value. To cancel a sale, send a return.");
            return null;
        }

        var named = HeaderOf(message, SchemaKey.Header) is { } prefix ? SchemaKey.Read(prefix) : null;
        if ((named ?? SchemaKey.Read(value)) is not { } key)
        {
            AddText(value, place);
            return null;
        }

        if (last.Key != key || last.Writer is null or { Refusal: not null })
        {
            var lookUp = schemas.Find(key);
            if (!lookUp.IsCompletedSuccessfully)
            {
                return lookUp;
            }

            last = (key, lookUp.Result);
        }

        AddFramed(last.Writer, key, value.AsSpan(named is null ? key.Length : 0), place);
        return null;
    }

    public Parcel Flush()
    {
        var parcel = decoder.Flush();
        parcel.DescribePosition = Describe;
        foreach (ref var reject in CollectionsMarshal.AsSpan(parcel.Rejects))
        {
            // The decoder takes every position for a line number.
            reject = reject with { Position = reject.Position.Replace("line ", "offset ", StringComparison.Ordinal) };
        }

        return parcel;
    }

    private static byte[]? HeaderOf(Message<byte[]?, byte[]?> message, string name) =>
        message.Headers is { Count: > 0 } headers && headers.TryGetLastBytes(name, out var bytes) ? bytes : null;

    /// <summary>The timestamp keeps an offset of a recreated topic from standing for the same offset of the old one.</summary>
    private long OriginOf(ConsumeResult<byte[]?, byte[]?> result) =>
        HeaderOf(result.Message, MessageHeaders.IdempotencyKey) is { Length: > 0 } key
        ? KeyHash.Combine(0, (long)XxHash3.HashToUInt64(key))
        : KeyHash.Combine(KeyHash.Combine(seed, result.Offset), result.Message.Timestamp.UnixTimestampMs);

    private void AddFramed(Writer writer, SchemaKey key, ReadOnlySpan<byte> payload, MessagePlace place)
    {
        if (writer.Refusal is not null)
        {
            decoder.Reject(place, writer.Refusal);
            return;
        }

        if (writer.Plan is null)
        {
            AddText(payload, place);
            return;
        }

        object? value;
        try
        {
            value = writer.Plan.Read(payload);
        }
        catch (InvalidDataException error)
        {
            decoder.Reject(place, $"It is not Avro of {key}: {error.Message}. Check its producer.");
            return;
        }

        switch (value)
        {
            case NestedRecord record: decoder.Add(record.Shape, record.Values, place); break;
            case List<NestedRecord> { Count: > 0 } records: decoder.Add(ListShape, [records], place); break;
            case string text: AddText(Encoding.UTF8.GetBytes(text), place); break;
            default: decoder.Reject(place, $"It is Avro of {key}, and holds no record. Check that this is the right topic."); break;
        }
    }

    private void AddText(ReadOnlySpan<byte> text, MessagePlace place)
    {
        var content = text[Ascii.Trim(text)];
        if (content.IsEmpty)
        {
            decoder.Reject(place, "It is empty. Check its producer.");
            return;
        }

        var before = decoder.Count;
        decoder.Add(text, place);
        if (decoder.Count == before && content is not [(byte)'{' or (byte)'[', ..] && content.Length <= LongestHeader
            && Encoding.UTF8.GetString(content) is var line && line.Any(char.IsLetter))
        {
            Header = line;
        }
    }
}
