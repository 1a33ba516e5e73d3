using LiveInsight.Contracts;
using MassTransit;

namespace LiveInsight.Alerts;

/// <summary>
/// The contracts' messages for one subscriber. They travel together, to keep their order and to share one mail.
/// </summary>
internal sealed record DeliverMessages(Guid Attempt, IReadOnlyList<BusMessage> Messages);

/// <summary>Exactly one is set.</summary>
internal sealed record BusMessage(AlertRaised? Raised, AlertResolved? Resolved, OfferTriggered? Offer)
{
    public static BusMessage Of(Letter letter) =>
        new(letter.Message as AlertRaised, letter.Message as AlertResolved, letter.Message as OfferTriggered);

    public Letter ToLetter() => Letter.Of((object?)Raised ?? (object?)Resolved ?? Offer!);
}

internal enum DeliveryOutcome
{
    Delivered,
    SubscriberAway,
    Refused,
    Failed,
}

internal sealed record DeliveryResult(DeliveryOutcome Outcome, string Reason = "")
{
    public void ThrowIfFailed()
    {
        switch (Outcome)
        {
            case DeliveryOutcome.SubscriberAway: throw new SubscriberAwayException(Reason);
            case DeliveryOutcome.Refused: throw new LetterRefusedException(Reason);
            case DeliveryOutcome.Failed: throw new RefusalException(Reason);
        }
    }
}

/// <summary>
/// The MassTransit consumer that sends one subscriber's mail, posts or Kafka messages, and answers how that went.
/// </summary>
internal sealed class SubscriberConsumer(ISubscriber subscriber) : IConsumer<DeliverMessages>
{
    private Awaited? awaited;
    private volatile bool isBusy;

    public bool IsBusy => isBusy;

    /// <summary>
    /// Only this attempt is taken, and only once: a broker that was blocked may hand over one that was given up.
    /// </summary>
    public void Await(Guid attempt, CancellationToken cancel) =>
        Volatile.Write(ref awaited, new Awaited(attempt, cancel));

    public async Task Consume(ConsumeContext<DeliverMessages> context)
    {
        if (Volatile.Read(ref awaited) is not { } expected || expected.Attempt != context.Message.Attempt
            || !ReferenceEquals(Interlocked.CompareExchange(ref awaited, null, expected), expected))
        {
            return;
        }

        var result = new DeliveryResult(DeliveryOutcome.Delivered);
        isBusy = true;
        try
        {
            await subscriber.DeliverAsync(
                [.. context.Message.Messages.Select(message => message.ToLetter())], expected.Cancel);
        }
        catch (Exception error)
        {
            var outcome = error switch
            {
                SubscriberAwayException => DeliveryOutcome.SubscriberAway,
                LetterRefusedException => DeliveryOutcome.Refused,
                _ => DeliveryOutcome.Failed,
            };
            result = new DeliveryResult(outcome, error.Message);
        }
        finally
        {
            isBusy = false;
        }

        await context.RespondAsync(result);
    }

    private sealed record Awaited(Guid Attempt, CancellationToken Cancel);
}
