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

    private ChangeMessages Changes =>
        field ??= new ChangeMessages(topic.Name, topic.NewChangeDecoder(decoder), decoder, schemas);

    public static string Describe(long offset) => FormattableString.Invariant($"offset {offset}");

    /// <summary>
    /// Null when the message was taken. Else its schema is still being looked up: offer it again after the task.
    /// </summary>
    public Task? Add(in FetchedMessage message)
    {
        var place = new MessagePlace(message.Offset, OriginOf(message));
        timestamps.Add((message.Offset, message.Timestamp));
        var framed = SchemaKey.Of(message, message.Value, SchemaKey.Header, out var payload);
        if (framed is { } key && (last.Key != key || last.Writer is null or { Refusal: not null }))
        {
            var lookUp = schemas.Find(key, topic.Name);
            if (!lookUp.IsCompletedSuccessfully)
            {
                return lookUp;
            }

            last = (key, lookUp.Result);
        }

        var writer = framed is null ? null : last.Writer;
        if (Changes.TryAdd(message, writer, payload, place, out var keyLookUp))
        {
            return keyLookUp;
        }

        if (message.IsTombstone)
        {
            decoder.Reject(
                place, "It is a tombstone: a key with no value. To cancel a sale, send it with the status cancelled.");
        }
        else if (writer is null)
        {
            AddText(payload, place);
        }
        else
        {
            AddFramed(writer, last.Key, payload, place);
        }

        return null;
    }

    public Parcel Flush()
    {
        var parcel = decoder.Flush();
        (parcel.DescribePosition, parcel.Deferred) = (Describe, Changes.Flush());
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

    /// <summary>
    /// The timestamp keeps an offset of a recreated topic from standing for the same offset of the old one.
    /// </summary>
    private long OriginOf(in FetchedMessage message) =>
        message.Header(MessageHeaders.IdempotencyKey) is { IsEmpty: false } key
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
            default:
                decoder.Reject(place, $"It is Avro of {key}, and holds no record. Check that this is the right topic.");
                break;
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
