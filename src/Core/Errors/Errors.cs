namespace LiveInsight.Core;

/// <summary>
/// LiveInsight will not do what was asked. The message names the place, the cause and the mend, and is shown as it is.
/// </summary>
internal class RefusalException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A wrong option, setting or name: exit code 2, HTTP 400.</summary>
internal class UsageException(string message) : RefusalException(message);

/// <summary>No dataset or view has the name: exit code 2, HTTP 404.</summary>
internal sealed class UnknownQueryException(string message) : UsageException(message);

/// <summary>A delivery or alert that does not exist: HTTP 404.</summary>
internal sealed class NotFoundException(string message) : RefusalException(message);

/// <summary>
/// The store is away or out of disk. Nothing was committed, and the same call may work later: HTTP 503.
/// </summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null)
    : RefusalException(message, cause);

/// <summary>
/// A source's stored position is not the expected one: another reader moved it. Nothing of the submission was
/// committed.
/// </summary>
internal sealed class PositionConflictException(string source)
    : RefusalException($"Another reader has moved on in {source}.");
