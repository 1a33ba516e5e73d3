using Microsoft.Extensions.Logging;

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
                    $"{Section}: {string.Join(" and ", views)} share the topic {views.Key}, "
                    + "where their keys would clash. Give each its own.");
            }
        }
    }
}

/// <summary>
/// Sends each changed row under its key, and a tombstone for a row that is gone. The last message of a key is the
/// truth.
/// </summary>
internal sealed class KafkaTarget : ITarget
{
    public const string Name = "kafka views";

    private readonly IKafkaTopics topics;
    private readonly List<TopicOutlet> outlets;

    public KafkaTarget(KafkaViews settings, IKafka kafka, IQueries queries, IStore store, ILogger<KafkaTarget> log)
    {
        var views = PublishedView.Choose(queries, settings.Entries.Keys, KafkaViews.Section);
        topics = kafka.OpenTopics();
        outlets = views.ConvertAll(
            view => new TopicOutlet(new ViewReader(view, queries), settings, kafka, topics, store, log));
    }

    public IReadOnlyList<IOutlet> Outlets => outlets;

    public string? Problem => outlets.Select(outlet => outlet.Fault).FirstOrDefault(fault => fault is not null);

    public TimeSpan InspectionInterval => TimeSpan.FromSeconds(3);

    public bool NeedsVersions => false;

    public Task InspectAsync(CancellationToken cancel) => topics.RefreshAsync(cancel);

    public Task<string> PrepareAsync(IOutlet outlet, Cursors cursors, CancellationToken cancel) =>
        ((TopicOutlet)outlet).PrepareAsync(cursors, cancel);

    public void Dispose()
    {
        outlets.ForEach(outlet => outlet.Dispose());
        topics.Dispose();
    }
}
