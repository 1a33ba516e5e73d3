using Microsoft.Extensions.Logging;

namespace LiveInsight.Inventory;

/// <summary>
/// Deletes the movements that are older than <c>retention.stock</c>. The levels that they led to stay.
/// </summary>
internal sealed class StockRetention(
    IStore store, IEnumerable<IHistoryObserver> observers, RetentionSettings retention, TimeProvider time,
    ILogger<StockRetention> log) : IWorker
{
    public string Name => "stock retention";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        while (retention.Stock is not null)
        {
            var firstKeptDay = retention.FirstKeptDay(StockMovement.Schema, time.GetUtcNow());
            if (store.Write(writer => DeleteBefore(writer, firstKeptDay)) is { } deleted)
            {
                log.LogInformation("retention.stock deleted {Deleted}.", deleted);
            }

            await Task.Delay(TimeSpan.FromHours(1), time, cancel);
        }
    }

    private ExpiredEvents? DeleteBefore(IStoreWriter writer, long firstKeptDay)
    {
        var expired = ExpiredEvents.Find(writer, StockMovement.Schema, firstKeptDay);
        if (expired is not null)
        {
            foreach (var observer in observers)
            {
                observer.Expiring(writer, StockMovement.Schema, firstKeptDay);
            }

            writer.Execute($"DELETE FROM {StockMovement.Schema.Table} WHERE local_day < $1", firstKeptDay);
        }

        return expired;
    }
}
