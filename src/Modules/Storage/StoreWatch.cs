namespace LiveInsight.Storage;

/// <summary>
/// Tries a store that is down, so that the server becomes ready again without waiting for a sale, and tidies one that
/// is up.
/// </summary>
internal sealed class StoreWatch(IStore store) : IWorker
{
    private const int SecondsBetweenTidying = 15 * 60;

    public string Name => "store watch";

    public async Task RunAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), TimeProvider.System);
        for (long second = 1; store is SqlStore watched && await timer.WaitForNextTickAsync(cancel); second++)
        {
            try
            {
                if (watched.IsDown)
                {
                    store.Write(writer => writer.SetState("storage.probe", Guid.NewGuid().ToString()));
                }
                else if (second % SecondsBetweenTidying == 0)
                {
                    watched.Tidy();
                }
            }
            catch (StoreUnavailableException)
            {
                // The store has put the cause on the status board.
            }
        }
    }
}
