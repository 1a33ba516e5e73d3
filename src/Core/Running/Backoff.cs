namespace LiveInsight.Core;

/// <summary>Exponential back-off: the pause before each retry is twice the one before, up to a limit.</summary>
internal readonly record struct Backoff(TimeSpan First, TimeSpan Longest)
{
    /// <param name="retries">How many were made since the last success.</param>
    public TimeSpan PauseAfter(long retries) =>
        TimeSpan.FromTicks((long)Math.Min(First.Ticks * Math.Pow(2, retries), Longest.Ticks));

    /// <summary>Follows the real clock: it waits for the outside world, which a test's clock does not move.</summary>
    public Task WaitAsync(long retries, CancellationToken cancel) =>
        Task.Delay(PauseAfter(retries), TimeProvider.System, cancel);
}
