using System.Buffers;
using System.Net.Sockets;
using System.Text;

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

/// <summary>Standard output, or a new file.</summary>
internal sealed class TextDestination(TextWriter output, string? path = null) : LineDestination
{
    private readonly bool isCsv = Path.GetExtension(path)?.Equals(".csv", StringComparison.OrdinalIgnoreCase) == true;
    private TableSchema? header;

    public static TextDestination Create(string path) => Path.Exists(path)
        ? throw new RefusalException($"{path} exists already, and is left as it is. Give --to the name of a new file.")
        : new TextDestination(new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read)), path);

    public override Task SendAsync(ColumnBatch events, CancellationToken cancel)
    {
        if (!isCsv)
        {
            return base.SendAsync(events, cancel);
        }

        var columns = PlainFields.Of((EventSchema)events.Schema);
        if (header is null)
        {
            output.Write(ResultFormats.CsvLine([.. columns.Select(PlainFields.NameOf)]));
        }

        if ((header ??= events.Schema) != events.Schema)
        {
            throw new RefusalException($"{path}: a CSV file holds one kind of event, and there are several. Write each kind to a file of its own.");
        }

        for (var row = 0; row < events.Count; row++)
        {
            output.Write(ResultFormats.CsvLine([.. columns.Select(column => PlainFields.Value(events, column, row))]));
        }

        return output.FlushAsync(CancellationToken.None);
    }

    public override void Dispose()
    {
        if (path is not null)
        {
            output.Dispose();
        }
    }

    protected override Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        output.Write(isCsv ? throw new UsageException("Records from --schema are written as JSON Lines. Give --to a name that ends in .jsonl.") : Encoding.UTF8.GetString(lines.Span));
        return output.FlushAsync(CancellationToken.None);
    }
}

internal sealed class TcpDestination(Uri address) : LineDestination
{
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(30);

    private readonly TcpClient client = new() { NoDelay = true };
    private NetworkStream? stream;
    private Task replies = Task.CompletedTask;

    /// <summary>A plain socket has no receipts. The receiver's closing of its side is the only sign that it has read to the end.</summary>
    public override async Task FinishAsync()
    {
        if (stream is not null)
        {
            client.Client.Shutdown(SocketShutdown.Send);
            await replies.WaitAsync(ClosingPatience, TimeProvider.System).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (replies.Exception is { } error)
            {
                throw Broken(error);
            }
        }
    }

    public override void Dispose() => client.Dispose();

    protected override async Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        try
        {
            if (stream is null)
            {
                await client.ConnectAsync(address.IdnHost, address.Port, cancel);
                stream = client.GetStream();
                replies = stream.CopyToAsync(Stream.Null, CancellationToken.None);
            }

            await stream.WriteAsync(lines, cancel);
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw Broken(error);
        }
    }

    private RefusalException Broken(Exception error) =>
        new($"Cannot send to {address.Authority}: {error.GetBaseException().Message}. Check that a server listens there, as 'serve --tcp-port' does.", error);
}

internal sealed class KafkaDestination(IKafkaProducer producer, string? topic, MessageFormat format) : IDestination
{
    public async Task SendAsync(ColumnBatch events, CancellationToken cancel) =>
        await producer.SendEventsAsync(topic ?? ((EventSchema)events.Schema).Kind, events, format, cancel);

    public async Task SendAsync(EventSchema kind, IRecordGenerator generator, int count, CancellationToken cancel)
    {
        while (count-- > 0)
        {
            await producer.SendGeneratedAsync(topic ?? kind.Kind, generator, format, cancel);
        }
    }

    public Task FinishAsync() => producer.FlushAsync(CancellationToken.None);

    public void Dispose() => producer.Dispose();
}
