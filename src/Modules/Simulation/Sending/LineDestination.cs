using System.Buffers;

namespace LiveInsight.Simulation.Sending;

/// <summary>A destination that takes JSON Lines.</summary>
internal abstract class LineDestination : IDestination
{
    public virtual Ledger? Ledger => null;

    public virtual Task SendAsync(ColumnBatch events, CancellationToken cancel) =>
        WriteAsync((EventSchema)events.Schema, PlainFields.JsonLines(events), cancel);

    public virtual Task SendAsync(EventSchema kind, IRecordGenerator generator, int count, CancellationToken cancel)
    {
        var lines = new ArrayBufferWriter<byte>();
        while (count-- > 0)
        {
            lines.Write(generator.NextJson());
            lines.Write("\n"u8);
        }

        return WriteAsync(kind, lines.WrittenMemory, cancel);
    }

    public virtual Task FinishAsync() => Task.CompletedTask;

    public abstract void Dispose();

    protected abstract Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel);
}
