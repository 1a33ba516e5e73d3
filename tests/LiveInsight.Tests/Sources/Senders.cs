using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LiveInsight.Tests.Sources;

/// <summary>Some sale lines that a till hands over together.</summary>
internal sealed record Chunk(int Number, List<Line> Lines)
{
    public string Csv => string.Concat(Lines.Select(line => FormattableString.Invariant(
        $"{line.Transaction},{line.Time:yyyy-MM-dd'T'HH:mm:ss},{line.Store},{line.Product},{line.Amount:0.00}\n")));
}

/// <summary>The till's side of one kind of source.</summary>
internal abstract class Sender : IDisposable
{
    public virtual string Settings => "";

    public virtual int AtOnce => 3;

    /// <summary>A chunk is only handed over once LiveInsight has said that it is committed.</summary>
    public virtual bool GetsAcknowledgements => false;

    /// <summary>Lines with no transaction id are also counted exactly once.</summary>
    public virtual bool MayOmitIds => true;

    /// <summary>False when it must be sent again.</summary>
    public abstract Task<bool> SendAsync(Chunk chunk, HttpClient server);

    public virtual void Dispose()
    {
    }
}

internal sealed class HttpSender : Sender
{
    public override bool GetsAcknowledgements => true;

    public override async Task<bool> SendAsync(Chunk chunk, HttpClient server)
    {
        using var reply = await server.SendAsync(new(HttpMethod.Post, "/api/v1/sales")
        {
            Content = new StringContent(SourceChecks.Header + chunk.Csv),
            Headers = { { "Idempotency-Key", $"chunk-{chunk.Number}" } },
        });
        return reply.IsSuccessStatusCode;
    }
}

internal sealed class TcpSender : Sender
{
    private readonly int port = Machine.FreePort();

    public override string Settings => $"tcp: {{ port: {port} }}";

    public override bool GetsAcknowledgements => true;

    public override bool MayOmitIds => false;

    public override async Task<bool> SendAsync(Chunk chunk, HttpClient server) =>
        (await (await SourceChecks.Dial(port, SourceChecks.Header + chunk.Csv)).Finish())
            .Contains("received", StringComparison.Ordinal);
}

/// <summary>
/// Appends to a log in two writes that part in mid-line, rotates it now and then, and drops whole files beside it.
/// </summary>
internal sealed class FileSender(Sandbox sandbox) : Sender
{
    private readonly string log = sandbox.Write("in/till.csv", SourceChecks.Header);

    public override string Settings => "sources: { files: [{ path: in }] }";

    public override int AtOnce => 1;

    public override async Task<bool> SendAsync(Chunk chunk, HttpClient server)
    {
        if (chunk.Number % 5 == 4)
        {
            sandbox.Write($"in/export{chunk.Number}.csv", SourceChecks.Header + chunk.Csv);
            return true;
        }

        if (chunk.Number % 10 == 7)
        {
            File.Move(log, $"{log}.{chunk.Number}");
            File.WriteAllText(log, SourceChecks.Header);
        }

        File.AppendAllText(log, chunk.Csv[..^5]);
        await Task.Delay(15);
        File.AppendAllText(log, chunk.Csv[^5..]);
        return true;
    }
}

/// <summary>A feed that starts from its beginning at every connection.</summary>
internal sealed class FeedSender : Sender
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly StringBuilder sent = new(SourceChecks.Header);
    private TcpClient? connection;
    private HttpClient? connected;

    public FeedSender() => listener.Start();

    public override string Settings =>
        $"sources: {{ feeds: {{ tills: {{ address: '{listener.LocalEndpoint}', repeats: true }} }} }}";

    public override int AtOnce => 1;

    public override async Task<bool> SendAsync(Chunk chunk, HttpClient server)
    {
        if (server != connected)
        {
            connection?.Dispose();
            (connection, connected) =
                (await listener.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromMinutes(1)), server);
            await connection.Send(sent.ToString());
        }

        await connection!.Send(chunk.Csv);
        sent.Append(chunk.Csv);
        await Task.Delay(5);
        return true;
    }

    public override void Dispose()
    {
        connection?.Dispose();
        listener.Dispose();
        base.Dispose();
    }
}

/// <summary>
/// Several transactions at once, of uneven length, so that rows commit out of the order of their ids.
/// </summary>
internal sealed class SqlSender : Sender
{
    private readonly TillDatabase till;

    public SqlSender(SqlKind kind) => (till = new TillDatabase(kind)).CreateSales();

    public override string Settings =>
        $"sources: {{ sql: {{ till: {{ url: '{till.Url}', table: sales, cursor: id, interval: 150ms, "
        + $"overlap: 2s }} }} }}";

    public override async Task<bool> SendAsync(Chunk chunk, HttpClient server)
    {
        using var connection = till.Connect();
        var rows = chunk.Csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => $"('{line.Replace(",", "','")}')");
        connection.Run(
            $"BEGIN; INSERT INTO sales (transaction, time, store, product, amount) VALUES {string.Join(',', rows)}");
        await Task.Delay(chunk.Number % 4 * 40);
        connection.Run("COMMIT");
        return true;
    }
}
