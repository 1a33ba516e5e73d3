namespace LiveInsight.Kafka;

/// <summary>Offers a partition's messages, with their keys, to the decoder of change feeds.</summary>
internal sealed class ChangeMessages(string topic, IChangeDecoder changes, IStreamDecoder plain, WriterSchemas schemas)
{
    private const string NewKeyHeader = "__debezium.newkey";

    /// <param name="writer">The value's schema; null for plain text.</param>
    /// <param name="lookUp">The key's schema is still being looked up: offer the message again after this.</param>
    public bool TryAdd(
        in FetchedMessage message, Writer? writer, ReadOnlySpan<byte> payload, MessagePlace place, out Task? lookUp)
    {
        lookUp = null;
        if (writer is { Refusal: not null } or { Plan.IsDebeziums: false })
        {
            return false;
        }

        Writer? keyWriter = null;
        var keyPayload = message.Key;
        if ((writer is not null || message.IsTombstone)
            && SchemaKey.Of(message, message.Key, SchemaKey.KeyHeader, out keyPayload) is { } key)
        {
            var found = schemas.Find(key, topic);
            if (!found.IsCompletedSuccessfully)
            {
                lookUp = found;
                return true;
            }

            keyWriter = found.Result;
        }

        try
        {
            if (keyWriter is { Refusal: { } refusal } && writer?.Plan is not null)
            {
                plain.Reject(place, $"Its key cannot be read. {refusal}");
                return true;
            }

            var isBlank = payload.IsEmpty && !message.IsTombstone;
            var movesKey = !message.Header(NewKeyHeader).IsEmpty;
            return !isBlank && changes.TryAdd(PartOf(keyWriter, keyPayload), PartOf(writer, payload), movesKey, place);
        }
        catch (InvalidDataException error)
        {
            plain.Reject(place, $"It is not Avro of the schema that it names: {error.Message}. Check its producer.");
            return true;
        }
    }

    public IDeferredRecords? Flush() => changes.Flush();

    /// <summary>Avro that is not Debezium's is passed on as bytes, which still tell one key from another.</summary>
    private static MessagePart PartOf(Writer? writer, ReadOnlySpan<byte> payload) =>
        writer?.Plan is { IsDebeziums: true } plan
            ? new MessagePart(default, plan.Read(payload) as NestedRecord)
            : new MessagePart(payload);
}
