namespace LiveInsight.Publishing;

/// <summary>One entry of <c>kafka_views</c>.</summary>
internal sealed class KafkaViewSettings
{
    public string? Topic { get; set; }

    public MessageFormat Format { get; set; }
}

/// <summary>The views that go to Kafka, by name.</summary>
internal sealed record KafkaViews(IReadOnlyDictionary<string, KafkaViewSettings> Entries)
{
    public const string Section = "kafka_views";

    public string TopicOf(string view) => Entries[view].Topic ?? $"liveinsight.{view.ToLowerInvariant()}";

    public void Check()
    {
        foreach (var views in Entries.Keys.GroupBy(TopicOf))
        {
            TopicName.Check(views.Key, $"{Section}.{views.First()}");
            if (views.Count() > 1)
            {
                throw new UsageException(
                    $"{Section}: {string.Join(" and ", views)} share the topic {views.Key}, where their keys would clash. "
                    + "Give each its own.");
            }
        }
    }
}

/// <summary>Sends each changed row under its key, and a tombstone for a row that is gone. The last message of a key is the truth.</summary>
internal sealed class KafkaTarget : ITarget
{
    public const string Name = "kafka views";

    private readonly KafkaViews settings;
    private readonly List<PublishedView> views;
    private readonly IKafkaProducer producer;

    public KafkaTarget(KafkaViews settings, IKafka kafka, IQueries queries, IStore store)
    {
        this.settings = settings;
        views = PublishedView.Choose(queries, settings.Entries.Keys, KafkaViews.Section);
        producer = kafka.CreateProducer();
        Outlets = views.ConvertAll(view =>
            new ViewOutlet(new ViewReader(view, queries), store, (changes, _, cancel) => SendAsync(view, changes, cancel)));
    }

    public IReadOnlyList<IOutlet> Outlets { get; }

    public Task<Dictionary<string, string>> PrepareAsync(CancellationToken cancel) =>
        Task.FromResult(views.ToDictionary(
            view => view.Name, view => $"{settings.TopicOf(view.Name)} {settings.Entries[view.Name].Format} {view.Shape}"));

    public void Dispose() => producer.Dispose();

    private async Task SendAsync(PublishedView view, RowChanges changes, CancellationToken cancel)
    {
        var (topic, format) = (settings.TopicOf(view.Name), settings.Entries[view.Name].Format);
        foreach (var (key, _, cells) in changes.Rows)
        {
            await (cells is null
                ? producer.SendAsync(topic, key, null, cancel)
                : producer.SendViewRowAsync(topic, key, view.Definition, changes.Columns, cells, format, cancel));
        }

        await producer.FlushAsync(cancel);
    }
}
