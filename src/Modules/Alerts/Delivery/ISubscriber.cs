namespace LiveInsight.Alerts;

/// <summary>
/// Takes messages somewhere. Any failure other than the two below is put down to the message, and tried a few times.
/// </summary>
internal interface ISubscriber : IAsyncDisposable
{
    int MostAtOnce { get; }

    /// <summary>Completes once the other side has them all.</summary>
    Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel);
}

/// <summary>No message would get through now, so this one waits for as long as it takes.</summary>
internal sealed class SubscriberAwayException(string message, Exception? cause = null)
    : RefusalException(message, cause);

/// <summary>The other side will never take this message.</summary>
internal sealed class LetterRefusedException(string message, Exception? cause = null)
    : RefusalException(message, cause);

/// <summary>A subscriber's check, for <c>doctor</c>.</summary>
internal sealed class SubscriberCheck(string name, Func<CancellationToken, Task<string>> check) : IOutsideService
{
    public string Name => name;

    public Task<string> CheckAsync(CancellationToken cancel) => check(cancel);
}
