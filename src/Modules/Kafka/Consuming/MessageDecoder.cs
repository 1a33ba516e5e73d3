using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace LiveInsight.Kafka;

/// <summary>Works out what each message of a partition is, and hands it to the layouts.</summary>
/// <param name="seed">Stands for the partition in each message's origin.</param>
internal sealed class MessageDecoder(Topic topic, string? header, long seed, WriterSchemas schemas)
{
    private const int LongestHeader = 16_384;
    private const long EarliestTimestamp = 365 * EventTime.SecondsPerDay * 1000;

    private static readonly RecordShape ListShape = new(["lines"]);

    private readonly IStreamDecoder decoder = topic.NewDecoder(header);
    private readonly List<(long Offset, long Milliseconds)> timestamps = [];
    private (SchemaKey Key, Writer? Writer) last;

    /// <summary>The last CSV header that came as a message.</summary>
    public string? Header { get; private set; } = header;

    public static string Describe(long offset) => FormattableString.Invariant($"offset {offset}");

    /// <summary>Null when the message was taken. Else its schema is still being looked up: offer it again after the task.</summary>
    public Task? Add(in FetchedMessage message)
    {
        var place = new MessagePlace(message.Offset, OriginOf(message));
        timestamps.Add((message.Offset, message.Timestamp));
        if (message.IsTombstone)
        {
            decoder.Reject(place, "It is a tombstone: a key with no value. To cancel a sale, send a return.");
            return null;
        }

        var value = message.Value;
        var named = message.Header(SchemaKey.Header) is { IsEmpty: false } prefix ? SchemaKey.Read(prefix) : null;
        if ((named ?? SchemaKey.Read(value)) is not { } key)
        {
            AddText(value, place);
            return null;
        }

        if (last.Key != key || last.Writer is null or { Refusal: not null })
        {
            var lookUp = schemas.Find(key, topic.Name);
            if (!lookUp.IsCompletedSuccessfully)
            {
                return lookUp;
            }

            last = (key, lookUp.Result);
        }

        AddFramed(last.Writer, key, value[(named is null ? key.Length : 0)..], place);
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

        NoteWhenSent(parcel);
        return parcel;
    }

    /// <summary>
    /// So a backlog of records with no time lands on its own days, and on the same ones when it is read again.
    /// </summary>
    private void NoteWhenSent(Parcel parcel)
    {
        foreach (var events in parcel.Batches.Where(events =>
            events.Values(EventColumns.Time).Contains(Column.Missing)))
        {
            var byOffset = timestamps.DistinctBy(message => message.Offset).ToDictionary();
            for (var row = 0; row < events.Count; row++)
            {
                // Some producers give seconds, or nothing.
                var sent = byOffset.GetValueOrDefault(events[EventColumns.Position, row]);
                events[EventColumns.SentAt, row] = sent is > EarliestTimestamp and < long.MaxValue / 1000
                    ? sent * 1000
                    : 0;
            }
        }

        timestamps.Clear();
    }

    /// <summary>The timestamp keeps an offset of a recreated topic from standing for the same offset of the old one.</summary>
    private long OriginOf(in FetchedMessage message) => message.Header(MessageHeaders.IdempotencyKey) is { IsEmpty: false } key
        ? KeyHash.Combine(0, (long)XxHash3.HashToUInt64(key))
        : KeyHash.Combine(KeyHash.Combine(seed, message.Offset), message.Timestamp);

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

        try
        {
            if (writer.Plan.Flat is { } flat)
            {
                decoder.Add(flat, payload, place);
            }
            else
            {
                AddValue(writer.Plan.Read(payload), key, place);
            }
        }
        catch (InvalidDataException error)
        {
            decoder.Reject(place, $"It is not Avro of {key}: {error.Message}. Check its producer.");
        }
    }

    private void AddValue(object? value, SchemaKey key, MessagePlace place)
    {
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
