namespace LiveInsight.Sales;

/// <summary>Deletes the months of sales that are wholly older than <c>retention.sales</c>. What was published or archived stays.</summary>
internal sealed class SalesRetention(
    IStore store, SalesHandler sales, IEnumerable<IHistoryObserver> observers, RetentionSettings retention, TimeProvider time) : IWorker
{
    public string Name => "sales retention";

    public bool RunsOnce => true;

    /// <summary>The first local day that is kept: the start of a month.</summary>
    public static long FirstKeptDay(RetentionSettings retention, TimeProvider time) => retention.Sales is { } kept
        ? Window.Month.Start(Math.Max(0, time.GetUtcNow().ToUnixTimeSeconds() - (long)kept.TotalSeconds)) / EventTime.SecondsPerDay
        : 0;

    public async Task RunAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromHours(1), time);
        while (retention.Sales is not null)
        {
            var firstKept = FirstKeptDay(retention, time);
            store.Write(writer =>
            {
                if (writer.Whole("SELECT count(*) FROM sale_lines WHERE local_day < $1", firstKept) > 0)
                {
                    foreach (var observer in observers)
                    {
                        observer.Expiring(writer, SaleLine.Schema, firstKept);
                    }

                    writer.Execute("DELETE FROM sale_lines WHERE local_day < $1", firstKept);
                    sales.Views.Forget(writer, firstKept);
                }
            });
            await timer.WaitForNextTickAsync(cancel);
        }
    }
}
