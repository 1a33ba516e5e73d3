using Microsoft.Extensions.Logging;

namespace LiveInsight.Sales;

/// <summary>
/// Deletes the months of sales that are wholly older than <c>retention.sales</c>. What was published or archived stays.
/// </summary>
internal sealed class SalesRetention(
    IStore store, SalesHandler sales, IEnumerable<IHistoryObserver> observers, IEnumerable<Migrations> modules,
    RetentionSettings retention, TimeProvider time, ILogger<SalesRetention> log) : IWorker
{
    public string Name => "sales retention";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromHours(1), time);
        for (long done = 0; retention.Sales is not null; await timer.WaitForNextTickAsync(cancel))
        {
            var firstKept = retention.FirstKeptDay(SaleLine.Schema, time.GetUtcNow());
            if (firstKept > done || store.Read(reader => Expired(reader, firstKept), cancel) is not null)
            {
                DeleteBefore(firstKept, cancel);
                done = firstKept;
            }
        }
    }

    private static ExpiredEvents? Expired(IStoreReader store, long firstKept) =>
        ExpiredEvents.Find(store, SaleLine.Schema, firstKept);

    private void DeleteBefore(long firstKept, CancellationToken cancel)
    {
        var names = store.Read(reader => ExpiredNames.Find(reader, modules, firstKept, cancel), cancel);
        var deleted = store.Write(writer =>
        {
            var expired = Expired(writer, firstKept);
            foreach (var observer in observers)
            {
                observer.Expiring(writer, SaleLine.Schema, firstKept);
            }

            if (expired is not null)
            {
                writer.Execute("DELETE FROM sale_lines WHERE local_day < $1", firstKept);
                sales.Views.Forget(writer, firstKept);
            }

            names.Delete(writer);
            return expired;
        });
        if (deleted is not null)
        {
            log.LogInformation("retention.sales deleted {Deleted}.", deleted);
        }
    }
}
