using System.Collections.Concurrent;
using DuckDB.NET.Data;

namespace LiveInsight.Storage;

/// <summary>The embedded store has one process, which holds every duty.</summary>
internal sealed class SoleProcessDuties : IDuties
{
    public Task HoldAsync(string name, Func<CancellationToken, Task> work, CancellationToken cancel) => work(cancel);
}
