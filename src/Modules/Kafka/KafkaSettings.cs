namespace LiveInsight.Kafka;

internal sealed class KafkaSettings
{
    // Positions live in the store; these would let the client choose its own.
    private static readonly string[] Reserved =
        ["auto.offset.reset", "enable.auto.commit", "enable.auto.offset.store", "enable.partition.eof"];

    /// <summary>The bootstrap servers.</summary>
    public List<string>? Brokers { get; set; }

    /// <summary>
    /// The consumer group. Positions are kept for each group, so a new name reads every topic from its start.
    /// </summary>
    public string Group { get; set; } = "liveinsight";

    public string? SchemaRegistry { get; set; }

    /// <summary>Files of further schemas that messages in the single-object encoding may be written by.</summary>
    public List<string> Schemas { get; set; } = [];

    /// <summary>The topic that rejected messages are copied to.</summary>
    public string? DeadLetter { get; set; }

    /// <summary>
    /// Passed to librdkafka or the registry's client. An underscore stands for a dot, which variables cannot hold.
    /// </summary>
    public Dictionary<string, string> Properties { get; set; } = [];

    public Dictionary<string, TopicSettings> Topics { get; set; } = [];

    public string Hosts => string.Join(',', Brokers ?? []);

    public IEnumerable<KeyValuePair<string, string>> DottedProperties =>
        Properties.Select(
            property => KeyValuePair.Create(property.Key.Replace('_', '.').ToLowerInvariant(), property.Value));

    public void Check()
    {
        foreach (var topic in Topics.Keys.Append(DeadLetter).OfType<string>())
        {
            TopicName.Check(topic);
        }

        if (DeadLetter is not null && Topics.ContainsKey(DeadLetter))
        {
            throw new UsageException(
                $"kafka.dead_letter is {DeadLetter}, which is also read, so rejects would go round for ever. "
                + "Name another topic.");
        }

        if (SchemaRegistry is not null
            && !(Uri.TryCreate(SchemaRegistry, UriKind.Absolute, out var address)
                && address.Scheme is "http" or "https"))
        {
            throw new UsageException("kafka.schema_registry is not a web address. Write it as http://localhost:8081.");
        }

        foreach (var (name, _) in DottedProperties)
        {
            var mend = name switch
            {
                "group.id" => "Set kafka.group",
                "bootstrap.servers" => "Set kafka.brokers",
                "schema.registry.url" => "Set kafka.schema_registry",
                _ => Reserved.Contains(name) ? "LiveInsight keeps its positions in the store. Remove it" : null,
            };
            if (mend is not null)
            {
                throw new UsageException($"kafka.properties cannot hold {name}. {mend}.");
            }
        }
    }
}
