namespace LiveInsight.Core;

/// <summary>
/// A configured service, for <c>doctor</c> and <c>setup</c>. Both give a line for a person, or throw with the cause.
/// </summary>
internal interface IOutsideService
{
    string Name { get; }

    Task<string> CheckAsync(CancellationToken cancel);

    /// <summary>
    /// Creates what LiveInsight needs there. Running it again is harmless. Null when there is nothing to create.
    /// </summary>
    Task<string?> SetUpAsync(CancellationToken cancel) => Task.FromResult<string?>(null);
}
