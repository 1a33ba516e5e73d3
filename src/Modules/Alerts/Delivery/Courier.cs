using Microsoft.Extensions.Logging;

namespace LiveInsight.Alerts;

/// <summary>
/// Takes the outbox to one subscriber, in order and at least once: its cursor moves only after the subscriber has the
/// message. Each subscriber has a courier of its own, so none waits for another.
/// </summary>
internal sealed class Courier(
    Route route,
    Func<ISubscriber> connect,
    IStore store,
    IChangeFeed changes,
    Outbox outbox,
    IReferenceData reference,
    StatusBoard status,
    TimeProvider time,
    ILogger<Courier> log) : IWorker
{
    private const int MostInRound = 500;
    private const int DeliveriesPerCursorMove = 20;

    private static readonly Backoff Retries = new(TimeSpan.FromMilliseconds(500), TimeSpan.FromSeconds(30));

    public string Name => $"alerts to {route.Name}";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        var watch = new TopicWatch(changes, Outbox.Topic);
        await using var subscriber = connect();
        while (true)
        {
            switch (store.Read(reader => Outbox.Waiting(reader, route, MostInRound), cancel))
            {
                case null:
                    store.Write(writer => Outbox.Enrol(writer, route));
                    break;
                case []:
                    status.Report(Name, Condition.Working);
                    await watch.WaitAsync(Timeout.InfiniteTimeSpan, TimeProvider.System, cancel);
                    break;
                case var waiting:
                    await DeliverRoundAsync(subscriber, waiting, cancel);
                    break;
            }
        }
    }

    private async Task DeliverRoundAsync(
        ISubscriber subscriber, List<(long Number, Letter Letter)> waiting, CancellationToken cancel)
    {
        var bundles = waiting.Where(entry => route.Admits(entry.Letter, reference.Current))
            .Chunk(subscriber.MostAtOnce).ToList();
        long done = 0;
        try
        {
            foreach (var bundle in bundles.Take(DeliveriesPerCursorMove))
            {
                await DeliverOrSetAsideAsync(subscriber, bundle, cancel);
                done = bundle[^1].Number;
            }

            done = bundles.Count <= DeliveriesPerCursorMove ? waiting[^1].Number : done;
        }
        finally
        {
            if (done > 0)
            {
                store.Write(writer => Outbox.Advance(writer, route, done));
            }
        }
    }

    private async Task DeliverOrSetAsideAsync(
        ISubscriber subscriber, (long Number, Letter Letter)[] bundle, CancellationToken cancel)
    {
        if (await TryAsync(subscriber, Array.ConvertAll(bundle, entry => entry.Letter), cancel) is not { } reason)
        {
            return;
        }

        if (bundle is not [var (number, letter)])
        {
            // Halving finds the bad message, and lets the others through.
            await DeliverOrSetAsideAsync(subscriber, bundle[..(bundle.Length / 2)], cancel);
            await DeliverOrSetAsideAsync(subscriber, bundle[(bundle.Length / 2)..], cancel);
            return;
        }

        store.Write(writer =>
        {
            outbox.SetAside(writer, route, letter, reason);
            Outbox.Advance(writer, route, number);
        });
        log.LogWarning(
            "A message for {Subscriber} was set aside: {Reason} 'liveinsight alerts --undelivered' lists it.",
            route.Name, reason);
    }

    private bool HasExpired(Letter letter) =>
        letter.Message is Contracts.OfferTriggered offer
            && time.GetUtcNow() - offer.TriggeredAt > route.Settings.OffersExpire;

    /// <summary>Gives null once the letters are delivered, or the reason for giving up.</summary>
    private async Task<string?> TryAsync(ISubscriber subscriber, Letter[] letters, CancellationToken cancel)
    {
        for (var (failures, retries) = (0, 0L); ; retries++)
        {
            if (Array.Exists(letters, HasExpired))
            {
                return "The offer expired before it could be delivered.";
            }

            try
            {
                await subscriber.DeliverAsync(letters, cancel);
                status.Report(Name, Condition.Working);
                return null;
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                if (error is LetterRefusedException
                    || (error is not SubscriberAwayException && ++failures >= route.Settings.Attempts))
                {
                    return error.Message;
                }

                status.Report(Name, Condition.Degraded, $"{error.Message} Its messages wait in the outbox.");
            }

            await Retries.WaitAsync(retries, cancel);
        }
    }
}
