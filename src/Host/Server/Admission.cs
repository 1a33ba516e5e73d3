namespace LiveInsight.Host;

/// <summary>
/// Counts the requests and commands under way, and makes new ones wait while the modules are built again.
/// </summary>
internal sealed class Admission
{
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private TaskCompletionSource? reopened = NewSignal();
    private TaskCompletionSource? emptied;
    private int inside;

    public async ValueTask<Pass> EnterAsync(CancellationToken cancel)
    {
        while (true)
        {
            Task waiting;
            lock (gate)
            {
                if (reopened is null)
                {
                    inside++;
                    return new Pass(this);
                }

                waiting = reopened.Task;
            }

            await waiting.WaitAsync(cancel);
        }
    }

    /// <summary>
    /// Completes once nothing is under way and nothing can start. A long import is not cut short and does not hold up
    /// other requests: they are let in again until it ends.
    /// </summary>
    public async Task CloseAsync(CancellationToken cancel)
    {
        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            Task empty;
            lock (gate)
            {
                reopened ??= NewSignal();
                empty = inside == 0 ? Task.CompletedTask : (emptied ??= NewSignal()).Task;
            }

            await WaitAsync(empty, LongestHold, cancel);
            if (empty.IsCompleted)
            {
                return;
            }

            Open();
            await WaitAsync(empty, PauseBetweenTries, cancel);
        }
    }

    public void Open()
    {
        lock (gate)
        {
            reopened?.SetResult();
            reopened = null;
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static async Task WaitAsync(Task task, TimeSpan longest, CancellationToken cancel) =>
        await task.WaitAsync(longest, TimeProvider.System, cancel)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Leave()
    {
        lock (gate)
        {
            if (--inside == 0)
            {
                emptied?.SetResult();
                emptied = null;
            }
        }
    }

    /// <summary>While it is held, the modules stay as they are. It may be given up early.</summary>
    internal sealed class Pass(Admission admission) : IDisposable
    {
        private int isGivenUp;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref isGivenUp, 1) == 0)
            {
                admission.Leave();
            }
        }
    }
}
