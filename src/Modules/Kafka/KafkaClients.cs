using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>Makes librdkafka's clients from the settings. The library loads with the first of them.</summary>
internal sealed class KafkaClients(KafkaSettings settings, ILogger<KafkaClients> log) : IKafka
{
    /// <summary>This bounds a fetch too. The default lets one unpack into half a gigabyte.</summary>
    public const int QueueKbytes = 1024;

    private const string PollTimeout = "dotnet.cancellation.delay.max.ms";

    private volatile string? lastError;

    public bool IsConfigured => settings.Brokers is not null;

    public string Place => $"Kafka at {settings.Hosts}";

    public IKafkaProducer CreateProducer(bool isForViews = false) =>
        new KafkaProducer(NewOutbox(isForViews), RegistryClient.For(settings));

    public IKafkaTopics OpenTopics() => new ViewTopics(this);

    public IRecordGenerator CreateGenerator(string schema, int seed) => RecordGenerator.Open(schema, seed);

    public Outbox NewOutbox(bool isForViews = false)
    {
        var config = Configure(new()
        {
            ["enable.idempotence"] = "true",

            // The broker would create a view's topic uncompacted.
            ["allow.auto.create.topics"] = isForViews ? "false" : "true",
            ["linger.ms"] = isForViews ? "0.5" : "5",
            ["message.timeout.ms"] = "30000",
            ["compression.type"] = "lz4",
            ["queue.buffering.max.kbytes"] = "65536",

            // The Java client's choice, so that a key lands in one partition whoever sends it.
            ["partitioner"] = "murmur2_random",
            ["dotnet.producer.delivery.report.fields"] = "none",
        });
        return new Outbox(
            Build(new ProducerBuilder<byte[]?, byte[]?>(config).SetLogHandler(Log).SetErrorHandler(Note).Build), this);
    }

    public IAdminClient NewAdmin() =>
        Build(new AdminClientBuilder(Configure(new() { [PollTimeout] = "250" })).SetLogHandler(Log)
            .SetErrorHandler(Note).Build);

    /// <param name="handleRebalances">Null for a consumer that is assigned its partitions, and joins no group.</param>
    public IConsumer<byte[]?, byte[]?> NewConsumer(Action<ConsumerBuilder<byte[]?, byte[]?>>? handleRebalances = null)
    {
        var config = Configure(new()
        {
            ["group.id"] = settings.Group,
            ["auto.offset.reset"] = "earliest",
            ["enable.partition.eof"] = "true",
            ["enable.auto.offset.store"] = "false",
            ["auto.commit.interval.ms"] = "1000",
            ["fetch.wait.max.ms"] = "100",

            // A full local queue otherwise stops fetching for a second, long after it has run dry.
            ["fetch.queue.backoff.ms"] = "5",
            ["queued.max.messages.kbytes"] = FormattableString.Invariant($"{QueueKbytes}"),
            ["topic.metadata.refresh.interval.ms"] = "10000",
        });
        if (config.GetValueOrDefault("group.protocol") != "consumer")
        {
            // Ranges would give every topic of one partition to the same worker.
            config.TryAdd("partition.assignment.strategy", "roundrobin");

            // Outside a group, it only says how long closing waits for a coordinator that is away or refuses us.
            config.TryAdd("session.timeout.ms", handleRebalances is null ? "1000" : "10000");
        }

        var builder = new ConsumerBuilder<byte[]?, byte[]?>(config).SetLogHandler(Log).SetErrorHandler(Note);
        handleRebalances?.Invoke(builder);
        return Build(builder.Build);
    }

    /// <summary>
    /// Words a failure for a person. A timeout hides its cause, such as a wrong password, which the client reported
    /// earlier.
    /// </summary>
    public string Explain(Error error) =>
        error.Code is ErrorCode.Local_TimedOut or ErrorCode.Local_MsgTimedOut or ErrorCode.Local_Transport
            ? $"{Place} {Diagnosis.OfSilence(settings, (lastError ?? error.Reason).TrimEnd('.'))}"
            : $"{Place} refuses: {error.Reason.TrimEnd('.')}.";

    private static T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new UsageException(Diagnosis.OfProperties(error.Message));
        }
    }

    private Dictionary<string, string> Configure(Dictionary<string, string> config)
    {
        config["bootstrap.servers"] = IsConfigured
            ? settings.Hosts
            : throw new UsageException("No Kafka brokers are named. Give --kafka HOSTS, or set kafka.brokers.");
        config["client.id"] = "liveinsight";
        config["reconnect.backoff.max.ms"] = "2000";
        config["socket.nagle.disable"] = "true";
        foreach (var (name, value) in settings.DottedProperties.Where(property => !RegistryClient.Takes(property.Key)))
        {
            config[name] = value;
        }

        Diagnosis.RequireFiles(config);
        return config;
    }

    private void Log(IClient client, LogMessage message)
    {
        // Some failures of a connection are only logged.
        lastError = message.Facility == "FAIL" ? message.Message.Split("]: ", 2)[^1] : lastError;
        log.LogDebug("{Facility}: {Message}", message.Facility, message.Message);
    }

    private void Note(IClient client, Error error) =>
        lastError = error.Code == ErrorCode.Local_AllBrokersDown ? lastError : error.Reason;
}
