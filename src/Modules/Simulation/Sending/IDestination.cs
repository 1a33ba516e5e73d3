namespace LiveInsight.Simulation.Sending;

internal interface IDestination : IDisposable
{
    /// <summary>What the receiver made of the records so far; null when it does not say.</summary>
    Ledger? Ledger => null;

    Task SendAsync(ColumnBatch events, CancellationToken cancel);

    Task SendAsync(EventSchema kind, IRecordGenerator generator, int count, CancellationToken cancel);

    /// <summary>Completes when everything has left.</summary>
    Task FinishAsync() => Task.CompletedTask;
}
