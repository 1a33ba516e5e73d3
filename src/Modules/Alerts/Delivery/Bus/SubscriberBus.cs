using MassTransit;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Alerts;

/// <summary>
/// Carries the outbox to a subscriber's consumer as MassTransit requests: over RabbitMQ where that is set and answers,
/// else in memory. The cursor moves on the consumer's reply, so the outbox stays the only durable queue, which erasure
/// can reach.
/// </summary>
internal sealed class SubscriberBus(
    string name, ISubscriber subscriber, ILogger<SubscriberBus> log, RabbitMqAddress? broker = null)
    : ISubscriber
{
    private const int LongestSilenceSeconds = 10;

    private static readonly TimeProvider Clock = TimeProvider.System;
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan BrokerRetry = TimeSpan.FromSeconds(30);

    private readonly SubscriberConsumer consumer = new(subscriber);
    private Connection? connection;
    private long? brokerFailedAt;

    public int MostAtOnce => subscriber.MostAtOnce;

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        DeliveryResult? result = null;
        if (broker is not null && (brokerFailedAt is not { } failed || Clock.GetElapsedTime(failed) > BrokerRetry))
        {
            try
            {
                result = await RequestAsync(await ConnectAsync(broker, cancel), letters, cancel);
                brokerFailedAt = null;
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                log.Log(
                    brokerFailedAt is null ? LogLevel.Warning : LogLevel.Debug,
                    "Messages for {Subscriber} travel in memory until RabbitMQ answers: {Cause}", name, error.Message);
                brokerFailedAt = Clock.GetTimestamp();
            }
        }

        (result ?? await RequestAsync(await ConnectAsync(null, cancel), letters, cancel)).ThrowIfFailed();
    }

    public async ValueTask DisposeAsync()
    {
        await DisconnectAsync();
        await subscriber.DisposeAsync();
    }

    private async Task<DeliveryResult> RequestAsync(
        Connection via, IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var request = new DeliverMessages(Guid.NewGuid(), [.. letters.Select(BusMessage.Of)]);
        consumer.Await(request.Attempt, attempt.Token);
        try
        {
            // An offer to thousands takes as long as it takes, so only the time in transit is limited.
            var reply = via.Bus.CreateRequestClient<DeliverMessages>(via.Queue, RequestTimeout.After(d: 1))
                .GetResponse<DeliveryResult>(request, attempt.Token);
            for (var silence = 0;
                await Task.WhenAny(reply, Task.Delay(TimeSpan.FromSeconds(1), Clock, attempt.Token)) != reply;)
            {
                cancel.ThrowIfCancellationRequested();
                silence = consumer.IsBusy ? 0 : silence + 1;
                if (silence >= LongestSilenceSeconds)
                {
                    throw new SubscriberAwayException("The bus did not carry a message in time.");
                }
            }

            return (await reply).Message;
        }
        finally
        {
            await attempt.CancelAsync();
        }
    }

    /// <param name="address">Null for memory.</param>
    private async Task<Connection> ConnectAsync(RabbitMqAddress? address, CancellationToken cancel)
    {
        if (connection is not null && connection.Broker == address)
        {
            return connection;
        }

        if (address is not null)
        {
            // MassTransit would keep trying in silence; this names the cause.
            await RabbitMqBus.CheckAsync(address, cancel);
        }

        // Installations may share a broker, and subscribers' names may hold anything.
        var queue = $"liveinsight-{string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(40))}-{Guid.NewGuid():N}";
        var bus = address is null
            ? Bus.Factory.CreateUsingInMemory(memory => memory.ReceiveEndpoint(queue, Attach))
            : RabbitMqBus.Create(address, rabbit =>
            {
                // RabbitMQ 4 refuses a queue that is neither durable nor exclusive. These go when their consumer does.
                (rabbit.Durable, rabbit.AutoDelete) = (true, true);
                rabbit.ReceiveEndpoint(queue, endpoint =>
                {
                    (endpoint.Durable, endpoint.AutoDelete) = (true, true);
                    Attach(endpoint);
                });
            });
        await DisconnectAsync();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(address is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(LongestSilenceSeconds));
        await bus.StartAsync(patience.Token);
        return connection = new Connection(
            bus, address, new Uri(address is null ? $"queue:{queue}" : $"exchange:{queue}?autodelete=true"));
    }

    private void Attach(IReceiveEndpointConfigurator endpoint)
    {
        endpoint.ConfigureConsumeTopology = false;
        endpoint.DiscardFaultedMessages();
        endpoint.DiscardSkippedMessages();
        endpoint.Instance(consumer);
    }

    private async Task DisconnectAsync()
    {
        if (Interlocked.Exchange(ref connection, null) is { } closing)
        {
            using var patience = new CancellationTokenSource(StopPatience);
            await closing.Bus.StopAsync(patience.Token).WaitAsync(patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private sealed record Connection(IBusControl Bus, RabbitMqAddress? Broker, Uri Queue);
}
