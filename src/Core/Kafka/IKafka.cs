namespace LiveInsight.Core;

internal enum MessageFormat
{
    Json,
    Avro,
}

/// <summary>The Kafka cluster that the <c>kafka</c> settings name.</summary>
internal interface IKafka
{
    /// <summary>Whether <c>kafka.brokers</c> is set.</summary>
    bool IsConfigured { get; }

    /// <exception cref="UsageException">Kafka is not configured.</exception>
    /// <param name="isForViews">Messages leave at once, and the broker creates no missing topic for them.</param>
    IKafkaProducer CreateProducer(bool isForViews = false);

    IKafkaTopics OpenTopics();

    /// <summary>
    /// Reads an <c>.avsc</c> file with Datagen's <c>arg.properties</c>, or a built-in one by its name. Needs no
    /// cluster.
    /// </summary>
    /// <param name="schema">A full path, <c>purchases</c> or <c>mall-sensors</c>.</param>
    IRecordGenerator CreateGenerator(string schema, int seed);
}

/// <summary>
/// Queues messages, waiting only when the queue is full; they are safe once <see cref="FlushAsync"/> has returned.
/// Failures are <see cref="RefusalException"/>s: after one, dispose of the producer and send again what was not
/// flushed. One caller uses it at a time.
/// </summary>
internal interface IKafkaProducer : IDisposable
{
    /// <summary>Sends bytes as they are. A null value is a tombstone.</summary>
    ValueTask SendAsync(string topic, string? key, byte[]? value, CancellationToken cancel);

    /// <summary>
    /// Sends events of any kind, as a reader wrote them: one message for each transaction, sighting or stock movement.
    /// Number the batches of a file with one <see cref="OccurrenceCounter"/> first.
    /// </summary>
    ValueTask SendEventsAsync(string topic, ColumnBatch events, MessageFormat format, CancellationToken cancel);

    /// <summary>
    /// Sends a result row: in JSON as <c>query</c> prints it, in Avro as <c>schemas/view-row.avsc</c>.
    /// </summary>
    ValueTask SendViewRowAsync(
        string topic, string key, ViewDefinition view, IReadOnlyList<string> columns, object?[] row,
        MessageFormat format, CancellationToken cancel);

    /// <summary>
    /// Sends a UTF-8 JSON object: as it is, or in Avro the fields that <c>schemas/alert.avsc</c> names.
    /// </summary>
    ValueTask SendAlertAsync(string topic, string key, byte[] json, MessageFormat format, CancellationToken cancel);

    /// <summary>Sends the generator's next record; in Avro, by the generator's own schema.</summary>
    ValueTask SendGeneratedAsync(
        string topic, IRecordGenerator generator, MessageFormat format, CancellationToken cancel);

    /// <summary>
    /// Completes when the brokers have acknowledged everything sent so far, and throws if they did not within 30
    /// seconds.
    /// </summary>
    Task FlushAsync(CancellationToken cancel);

    /// <summary>
    /// The offset after the last acknowledged message, for each partition of the topic that was written to.
    /// </summary>
    IEnumerable<(int Partition, long End)> EndsOf(string topic);
}

internal interface IRecordGenerator
{
    /// <summary>The text of the Avro schema.</summary>
    string Schema { get; }

    /// <summary>The next record as one line of UTF-8 JSON, with no line end.</summary>
    byte[] NextJson();
}

/// <summary>A topic that a module writes to. Register it as a singleton, and <c>setup</c> creates it.</summary>
/// <param name="IsCompacted">Only the latest message of each key matters.</param>
internal sealed record OutgoingTopic(string Name, bool IsCompacted);
