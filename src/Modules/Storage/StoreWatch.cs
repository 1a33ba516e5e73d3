namespace LiveInsight.Storage;

/// <summary>Tries a store that is down, so that the server becomes ready again without waiting for a sale.</summary>
internal sealed class StoreWatch(IStore store) : IWorker
{
    public string Name => "store watch";

    public async Task RunAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), TimeProvider.System);
        while (await timer.WaitForNextTickAsync(cancel))
        {
            try
            {
                if (store is SqlStore { IsDown: true })
                {
                    store.Write(writer => writer.SetState("storage.probe", Guid.NewGuid().ToString()));
                }
            }
            catch (StoreUnavailableException)
            {
                // The store has put the cause on the status board.
            }
        }
    }
}
