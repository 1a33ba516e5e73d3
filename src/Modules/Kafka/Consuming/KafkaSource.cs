using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>Reads the configured topics for as long as the server runs.</summary>
internal sealed class KafkaSource : IWorker
{
    public const string Component = "Kafka";

    private readonly Func<BrokerWatch> newWatch;
    private readonly Func<BrokerWatch, CancellationToken, ConsumerSession> newSession;
    private volatile ConsumerSession? session;

    public KafkaSource(
        KafkaSettings settings, GeneralSettings general, KafkaClients clients, Fetchers fetchers,
        PartitionReaders readers, IStreamDecoders decoders, IChangeDecoders changes, StatusBoard status,
        IMeterFactory meters, ILogger<BrokerWatch> log, ServedFiles? served = null)
    {
        if (settings.Brokers is null)
        {
            throw new UsageException(
                "Kafka topics are named, but no brokers. Give --kafka HOSTS, or set kafka.brokers.");
        }

        var given = served?.Options ?? new ReadOptions();
        var topics = settings.Topics.ToDictionary(
            topic => topic.Key, topic => new Topic(topic.Key, topic.Value, given, decoders, changes));
        newWatch = () => new BrokerWatch(topics, settings, clients, status, log);
        newSession = (watch, cancel) => new ConsumerSession(
            topics, watch, clients, settings, isInGroup: general.Database is not null, fetchers, readers, cancel);

        // A wrong property must stop the start, and not be retried for ever.
        if (settings.Properties.Count > 0)
        {
            clients.NewConsumer().Dispose();
        }

        var meter = meters.Create("LiveInsight.Kafka");
        meter.CreateObservableGauge(
            "liveinsight.kafka.lag", () => Measure(figures => figures.Lag), "{message}",
            "Messages that are not yet committed.");
        meter.CreateObservableGauge(
            "liveinsight.kafka.offset", () => Measure(figures => figures.Offset), "{message}",
            "The offset after the last committed message.");
    }

    public string Name => Component;

    /// <summary>One for each partition that this process reads.</summary>
    public IReadOnlyList<PartitionFigures> Figures => session?.Figures ?? [];

    public async Task RunAsync(CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var watch = newWatch();
        var current = session = newSession(watch, stop.Token);
        var polling = Task.Factory.StartNew(
            current.Run, stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task[] both = [watch.RunAsync(stop.Token), polling];

        var first = await Task.WhenAny(both);
        await stop.CancelAsync();
        await Task.WhenAll(both).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        session = null;
        await first;
    }

    private IEnumerable<Measurement<long>> Measure(Func<PartitionFigures, long> value) => Figures
        .Select(figures =>
            new Measurement<long>(value(figures), new("topic", figures.Topic), new("partition", figures.Partition)));
}

internal sealed record PartitionFigures(string Topic, int Partition, long Offset, long Lag);
