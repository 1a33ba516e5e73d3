using Microsoft.Extensions.Logging;

namespace LiveInsight.Publishing;

/// <summary>
/// One view on its topic. The topic's end offsets are kept with the cursor. Messages beyond them were sent just before
/// a crash, or since the backup that the store was restored from, so their keys are sent again as they now stand.
/// </summary>
internal sealed class TopicOutlet : IOutlet, IDisposable
{
    private readonly ViewReader reader;
    private readonly IKafka kafka;
    private readonly IKafkaTopics topics;
    private readonly ILogger log;
    private readonly ViewOutlet changes;
    private readonly string topic;
    private readonly MessageFormat format;
    private IKafkaProducer? producer;
    private string? generation;
    private Dictionary<int, long> ends = [];

    /// <summary>The ends that the store knew of, while the topic's are other.</summary>
    private Dictionary<int, long>? storedEnds;

    public TopicOutlet(
        ViewReader reader, KafkaViews settings, IKafka kafka, IKafkaTopics topics, IStore store, ILogger log)
    {
        (this.reader, this.kafka, this.topics, this.log) = (reader, kafka, topics, log);
        (topic, format) = (settings.TopicOf(Name), settings.Entries[Name].Format);
        changes = new ViewOutlet(
            reader, store, (rows, _, cancel) => SendAsync(rows, cancel), leastRest: TimeSpan.FromSeconds(1));
    }

    public string Name => reader.View.Name;

    public string Topic => changes.Topic;

    public DateTimeOffset? DueAt => storedEnds is null ? null : DateTimeOffset.MinValue;

    public Dictionary<int, long> Ends => new(ends);

    public string? Fault { get; private set; }

    public async Task<string> PrepareAsync(Cursors cursors, CancellationToken cancel)
    {
        try
        {
            (var id, Fault) = await topics.EnsureCompactedAsync(topic, cancel);
            var current = $"{topic} {format} {reader.View.Shape} {id}";
            if (current != generation)
            {
                Dispose();
                ends = await topics.EndsAsync(topic, cancel);
                storedEnds = cursors.EndsOf(this, current) is { } stored && Differences(stored).Count > 0
                    ? stored
                    : null;
            }

            return generation = current;
        }
        catch (RefusalException error)
        {
            throw new ViewFailedException(error.Message, error);
        }
    }

    public async Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        var isRepaired = storedEnds is null || await RepairAsync(Differences(storedEnds), cancel);
        var isComplete = await changes.PublishAsync(isRepaired ? after : null, cursors, cancel);
        storedEnds = null;
        return isComplete;
    }

    public void Dispose() => Interlocked.Exchange(ref producer, null)?.Dispose();

    /// <summary>The stored ends of the partitions that now end elsewhere.</summary>
    private Dictionary<int, long> Differences(Dictionary<int, long> stored) => ends
        .Where(end => end.Value != stored.GetValueOrDefault(end.Key))
        .ToDictionary(end => end.Key, end => stored.GetValueOrDefault(end.Key));

    /// <summary>False when the whole view has to be sent again.</summary>
    private async Task<bool> RepairAsync(Dictionary<int, long> stored, CancellationToken cancel)
    {
        if (stored.Any(end => end.Value > ends[end.Key]))
        {
            // The topic has lost messages.
            return false;
        }

        HashSet<string> keys;
        try
        {
            keys = await topics.KeysFromAsync(topic, stored, cancel);
        }
        catch (RefusalException error)
        {
            log.LogWarning(
                "The topic {Topic} holds messages that the store does not know of, so the view is sent again. "
                + "If a backup was restored, rows that it lacks stay on the topic until the topic is deleted. {Cause}",
                topic, error.Message);
            return false;
        }

        foreach (var page in reader.Everything(cancel))
        {
            await SendAsync(page with { Rows = [.. page.Rows.Where(row => keys.Remove(row.Key))] }, cancel);
        }

        await SendAsync(new RowChanges([], [.. keys.Select(key => new KeyedRow(key, 0, null))]), cancel);
        return true;
    }

    private async Task SendAsync(RowChanges rows, CancellationToken cancel)
    {
        try
        {
            producer ??= kafka.CreateProducer(isForViews: true);
            foreach (var (key, _, cells) in rows.Rows)
            {
                await (cells is null
                    ? producer.SendAsync(topic, key, null, cancel)
                    : producer.SendViewRowAsync(
                        topic, key, reader.View.Definition, rows.Columns, cells, format, cancel));
            }

            await producer.FlushAsync(cancel);
            foreach (var (partition, end) in producer.EndsOf(topic))
            {
                ends[partition] = end;
            }
        }
        catch (RefusalException error)
        {
            Dispose();
            throw new ViewFailedException(error.Message, error);
        }
    }
}
