namespace LiveInsight.Inventory;

/// <summary>Deletes the movements that are older than <c>retention.stock</c>. The levels that they led to stay.</summary>
internal sealed class StockRetention(IStore store, StockObserver observer, RetentionSettings retention, TimeProvider time) : IWorker
{
    public string Name => "stock retention";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        while (retention.Stock is { } kept)
        {
            var firstKeptDay = (time.GetUtcNow().ToUnixTimeSeconds() - (long)kept.TotalSeconds) / EventTime.SecondsPerDay;
            store.Write(writer =>
            {
                observer.Expiring(writer, StockMovement.Schema, firstKeptDay);
                writer.Execute($"DELETE FROM {StockMovement.Schema.Table} WHERE local_day < $1", firstKeptDay);
            });
            await Task.Delay(TimeSpan.FromHours(1), time, cancel);
        }
    }
}
