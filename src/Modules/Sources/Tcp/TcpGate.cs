using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace LiveInsight.Sources;

/// <summary>Decides who may send to the listener.</summary>
internal sealed class TcpGate
{
    private static readonly TimeSpan TokenWait = TimeSpan.FromSeconds(10);

    private readonly List<IPNetwork> allowed;
    private readonly byte[]? token;

    public TcpGate(TcpSettings settings, GeneralSettings general)
    {
        var bind = settings.Bind ?? general.Bind;
        Address = bind == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(bind, out var address) ? address
            : throw new UsageException(
                $"tcp.bind '{bind}' is not an IP address. Use 127.0.0.1 for this machine alone, "
                + $"or 0.0.0.0 for every network.");
        allowed = [.. settings.Allow.Select(ParseNetwork)];
        token = string.IsNullOrWhiteSpace(settings.Token)
            ? null
            : SHA256.HashData(Encoding.UTF8.GetBytes(settings.Token.Trim()));
        if (!IPAddress.IsLoopback(Address) && allowed.Count == 0 && token is null)
        {
            throw new UsageException(
                $"The TCP listener on {bind} would take records from anyone. "
                + "Set tcp.token or tcp.allow, or keep it to this machine with tcp.bind: 127.0.0.1.");
        }
    }

    public IPAddress Address { get; }

    public bool Allows(IPAddress peer) =>
        allowed.Count == 0
            || allowed.Any(network => network.Contains(peer.IsIPv4MappedToIPv6 ? peer.MapToIPv4() : peer));

    /// <summary>
    /// Reads the token, if one is needed. Gives the reason to turn the connection away; null lets it in.
    /// </summary>
    public async Task<string?> RefusalAsync(Socket socket, LineSplitter lines, CancellationToken cancel)
    {
        if (token is null)
        {
            return await IsHttpAsync(socket, cancel)
                ? "This port takes one record a line, not HTTP. Post to /api/v1/sales on the server's own port."
                : null;
        }

        const string Wrong = "The first line must be the token (tcp.token).";
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(TokenWait);
        try
        {
            while (await socket.ReceiveAsync(lines.Room(), patience.Token) is > 0 and var count)
            {
                lines.Advance(count);
                if (lines.TryTake(out var line, out _))
                {
                    return CryptographicOperations.FixedTimeEquals(SHA256.HashData(line.Trim(" \t"u8)), token)
                        ? null
                        : Wrong;
                }
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // It kept silent.
        }

        return Wrong;
    }

    /// <summary>
    /// Any web page can make a browser post to a local port, and the lines of that body must not become sales.
    /// </summary>
    private static async Task<bool> IsHttpAsync(Socket socket, CancellationToken cancel)
    {
        var start = new byte[16];
        var count = await socket.ReceiveAsync(start, SocketFlags.Peek, cancel);
        return Encoding.ASCII.GetString(start, 0, count)
            .Split(' ') is ["GET" or "HEAD" or "POST" or "PUT" or "OPTIONS", ['/', ..], ..];
    }

    private static IPNetwork ParseNetwork(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : text.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(text, out var address)
            ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
        : throw new UsageException(
            $"tcp.allow: '{text}' is neither an address nor a network. Write 10.1.2.3 or 10.1.0.0/16.");
}
