using LiveInsight.Contracts;
using MassTransit;

namespace LiveInsight.Alerts;

/// <summary>
/// MassTransit's in-memory bus, with one of LiveInsight's own subscribers as its consumer. Such a bus forgets all in a crash,
/// so publishing counts as done only when the consumer is.
/// </summary>
internal sealed class InMemoryBus : ISubscriber, IConsumer<AlertRaised>, IConsumer<AlertResolved>, IConsumer<OfferTriggered>
{
    private static readonly TimeSpan LongestTransit = TimeSpan.FromMinutes(1);

    private readonly ISubscriber subscriber;
    private readonly IBusControl bus;
    private readonly Task started;
    private volatile Dictionary<Guid, TaskCompletionSource<Letter>> inTransit = [];

    public InMemoryBus(ISubscriber subscriber)
    {
        this.subscriber = subscriber;
        bus = Bus.Factory.CreateUsingInMemory(memory => memory.ReceiveEndpoint("subscriber", endpoint => endpoint.Instance(this)));
        started = bus.StartAsync(CancellationToken.None);
    }

    public int MostAtOnce => subscriber.MostAtOnce;

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        await started.WaitAsync(cancel);
        var round = inTransit = letters.DistinctBy(letter => letter.Id)
            .ToDictionary(letter => letter.Id, _ => new TaskCompletionSource<Letter>(TaskCreationOptions.RunContinuationsAsynchronously));
        foreach (var letter in letters)
        {
            await bus.PublishAsync(letter, cancel);
        }

        // The bus promises no order; the subscriber gets them in the outbox's.
        var consumed = await Task.WhenAll(letters.Select(letter => round[letter.Id].Task))
            .WaitAsync(LongestTransit, TimeProvider.System, cancel);
        await subscriber.DeliverAsync(consumed, cancel);
    }

    public Task Consume(ConsumeContext<AlertRaised> context) => Arrived(context.Message);

    public Task Consume(ConsumeContext<AlertResolved> context) => Arrived(context.Message);

    public Task Consume(ConsumeContext<OfferTriggered> context) => Arrived(context.Message);

    public async ValueTask DisposeAsync()
    {
        await started.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await bus.StopAsync(CancellationToken.None);
        await subscriber.DisposeAsync();
    }

    private Task Arrived(object message)
    {
        var letter = Letter.Of(message);
        inTransit.GetValueOrDefault(letter.Id)?.TrySetResult(letter);
        return Task.CompletedTask;
    }
}

internal static class BusPublishing
{
    /// <summary>Publishes the contract's message under its own id, so that a repeat is known for one.</summary>
    public static Task PublishAsync(this IBus bus, Letter letter, CancellationToken cancel) =>
        bus.Publish(letter.Message, letter.Message.GetType(), context => context.MessageId = letter.Id, cancel);
}
