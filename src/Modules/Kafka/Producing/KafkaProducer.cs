using System.Buffers;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>Composes each message as JSON, and turns it into framed Avro where that is asked for.</summary>
internal sealed class KafkaProducer : IKafkaProducer
{
    private readonly Outbox outbox;
    private readonly RegistryClient? registry;
    private readonly Dictionary<(string Topic, AvroSchema Schema), byte[]> prefixes = [];
    private readonly JsonToAvro avro = new();
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;

    public KafkaProducer(Outbox outbox, RegistryClient? registry)
    {
        (this.outbox, this.registry) = (outbox, registry);
        json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = ResultFormats.Json.Encoder });
    }

    public ValueTask SendAsync(string topic, string? key, byte[]? value, CancellationToken cancel) =>
        outbox.SendAsync(topic, Message(key, value), cancel);

    public async ValueTask SendEventsAsync(
        string topic, ColumnBatch events, MessageFormat format, CancellationToken cancel)
    {
        var messages = new EventMessages(events);
        foreach (var rows in messages.Split())
        {
            messages.Write(Compose(), rows);
            var message = Message(messages.KeyOf(rows[0]),
                await EncodeAsync(topic, OwnSchemas.Of(events.Schema), Composed(), format, cancel));
            if (messages.IdempotencyKeyOf(rows[0]) is { } key)
            {
                message.Headers = new() { { MessageHeaders.IdempotencyKey, Encoding.ASCII.GetBytes(key) } };
            }

            await outbox.SendAsync(topic, message, cancel);
        }
    }

    public async ValueTask SendViewRowAsync(
        string topic, string key, ViewDefinition view, IReadOnlyList<string> columns, object?[] row,
        MessageFormat format, CancellationToken cancel)
    {
        if (format == MessageFormat.Json)
        {
            ResultFormats.WriteObject(Compose(), columns, row);
        }
        else
        {
            ViewRowMessage.Write(Compose(), view, columns, row);
        }

        await SendAsync(topic, key, await EncodeAsync(topic, OwnSchemas.ViewRow, Composed(), format, cancel), cancel);
    }

    public async ValueTask SendAlertAsync(
        string topic, string key, byte[] json, MessageFormat format, CancellationToken cancel) =>
        await SendAsync(topic, key, await EncodeAsync(topic, OwnSchemas.Alert, json, format, cancel), cancel);

    public async ValueTask SendGeneratedAsync(
        string topic, IRecordGenerator generator, MessageFormat format, CancellationToken cancel) =>
        await SendAsync(topic, null,
            await EncodeAsync(topic, ((RecordGenerator)generator).Avro, generator.NextJson(), format, cancel), cancel);

    public Task FlushAsync(CancellationToken cancel) => outbox.FlushAsync(cancel);

    public IEnumerable<(int Partition, long End)> EndsOf(string topic) => outbox.EndsOf(topic);

    public void Dispose()
    {
        outbox.Dispose();
        registry?.Dispose();
        avro.Dispose();
        json.Dispose();
    }

    private static Message<byte[]?, byte[]?> Message(string? key, byte[]? value) =>
        new() { Key = key is null ? null : Encoding.UTF8.GetBytes(key), Value = value };

    private Utf8JsonWriter Compose()
    {
        buffer.ResetWrittenCount();
        json.Reset();
        return json;
    }

    private ReadOnlyMemory<byte> Composed()
    {
        json.Flush();
        return buffer.WrittenMemory;
    }

    private async ValueTask<byte[]> EncodeAsync(
        string topic, AvroSchema schema, ReadOnlyMemory<byte> text, MessageFormat format, CancellationToken cancel)
    {
        if (format == MessageFormat.Json)
        {
            return text.ToArray();
        }

        if (!prefixes.TryGetValue((topic, schema), out var prefix))
        {
            prefix = prefixes[(topic, schema)] = registry is null
                ? SchemaKey.PrefixOfFingerprint(schema.Fingerprint)
                : SchemaKey.PrefixOfId(await registry.RegisterForTopicAsync(topic, schema).WaitAsync(cancel));
        }

        return avro.Convert(prefix, schema, text);
    }
}
