using System.Net.Sockets;
using System.Text;

namespace LiveInsight.Sources;

/// <summary>How to take the lines of one connection.</summary>
/// <param name="Name">For the delivery. Never a peer's address.</param>
internal sealed record LineSource(string Name, ReadingSettings Reading)
{
    /// <summary>Seeds each line's origin; 0 leaves lines to be told apart by content alone.</summary>
    public long Origin { get; init; } = KeyHash.Combine(Random.Shared.NextInt64(), 0);
}

/// <summary>Takes a connection as one delivery, one record a line.</summary>
internal sealed class LineIntake(
    IStreamDecoders decoders, IPipeline pipeline, IDeliveries deliveries, GeneralSettings general, TimeProvider time)
{
    public const int LongestLine = 1 << 20;

    // All connections share this many records, read ahead while their last parcels commit. Beyond that TCP holds the
    // senders back.
    private const int ReadAhead = 65_536;
    private const int LeastReadAhead = 256;

    private static readonly TimeSpan OutagePause = TimeSpan.FromMilliseconds(500);

    private int connections;

    /// <summary>Has the system notice, within about two minutes, a peer that vanished without closing.</summary>
    public static void KeepAlive(Socket socket)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
    }

    /// <summary>Reads until the connection ends or the server stops, and commits all that was read.</summary>
    /// <returns>The ledger, and whether the peer closed in good order.</returns>
    public async Task<(Ledger Ledger, bool IsComplete)> TakeAsync(
        Socket socket, LineSplitter lines, LineSource source, CancellationToken cancel)
    {
        var decoder = decoders.Create(source.Reading.Options, messagesStandAlone: false);
        var delivery = new Delivery("tcp", source.Name);
        var receipt = PassingPositions.Source(Guid.NewGuid().ToString("N"));
        var commit = Task.FromResult(default(Ledger));
        var total = default(Ledger);

        async Task FlushAsync()
        {
            total += await commit;
            var submission =
                new Submission(delivery, decoder.Flush()) { IsStreamed = true, DefaultZone = source.Reading.Timezone };
            commit = submission.Parcel.Count > 0
                ? CommitAsync(submission, receipt, cancel)
                : Task.FromResult(default(Ledger));
        }

        Interlocked.Increment(ref connections);
        try
        {
            int count;
            do
            {
                while (lines.TryTake(out var line, out var isTooLong))
                {
                    Decode(decoder, line, isTooLong, PlaceOf(lines, source));
                }

                var receive = ReceiveAsync(socket, lines.Room(), cancel);
                if (decoder.Count >= Math.Max(LeastReadAhead, ReadAhead / connections)
                    || (decoder.Count > 0 && await Task.WhenAny(commit, receive) == commit))
                {
                    await FlushAsync();
                }

                count = await receive;
                lines.Advance(Math.Max(0, count));
            }
            while (count > 0);

            DecodeRest(decoder, lines, source);
            await FlushAsync();
            return (total + await commit, count == 0);
        }
        finally
        {
            Interlocked.Decrement(ref connections);
        }
    }

    /// <summary>0 when the peer has closed; -1 when the connection broke or the server is stopping.</summary>
    private static async Task<int> ReceiveAsync(Socket socket, Memory<byte> room, CancellationToken cancel)
    {
        try
        {
            return await socket.ReceiveAsync(room, cancel);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException or ObjectDisposedException)
        {
            return -1;
        }
    }

    private static MessagePlace PlaceOf(LineSplitter lines, LineSource source) =>
        new(lines.Number, source.Origin == 0 ? 0 : KeyHash.Combine(source.Origin, lines.Number));

    private static void Decode(IStreamDecoder decoder, ReadOnlySpan<byte> line, bool isTooLong, MessagePlace place)
    {
        if (isTooLong)
        {
            decoder.Reject(place, $"The line is longer than {LongestLine >> 20} MB. Send one record a line.");
        }
        else if (!line.IsEmpty)
        {
            decoder.Add(WithoutPreamble(line), place);
        }
    }

    private static ReadOnlySpan<byte> WithoutPreamble(ReadOnlySpan<byte> line) =>
        line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;

    private static void DecodeRest(IStreamDecoder decoder, LineSplitter lines, LineSource source)
    {
        var rest = WithoutPreamble(lines.TakeRest(out var isTooLong)).Trim(" \t"u8);

        // A sender that dies closes just as one that has finished.
        // JSON shows whether it is whole; a CSV line cut in its last number does not.
        if (rest is [] or [(byte)'{' or (byte)'[', .., (byte)'}' or (byte)']'])
        {
            Decode(decoder, rest, isTooLong, PlaceOf(lines, source));
        }
        else
        {
            decoder.Reject(
                PlaceOf(lines, source),
                "The connection ended before this line did, so it may be cut short. Send it again, with a line end.");
        }
    }

    /// <summary>A socket's sender cannot be asked again, so this waits out an outage of the store.</summary>
    private async Task<Ledger> CommitAsync(Submission submission, string receipt, CancellationToken cancel)
    {
        // A shared database can go away between committing and saying so. A position tells afterwards whether it did.
        var mark = PassingPositions.Mark(time.GetUtcNow(), Guid.NewGuid().ToString("N"));
        submission = submission with { Arrival = time.GetUtcNow() };
        while (true)
        {
            try
            {
                if (general.Database is not null)
                {
                    var stored = deliveries.PositionOf(receipt);
                    if (stored?.Position == mark)
                    {
                        submission.Delivery.Id = stored.Delivery;
                        return Ledger.Of(submission.Parcel.Count - submission.Parcel.Rejects.Count, 0,
                            submission.Parcel.Rejects.Count);
                    }

                    submission = submission with { Position = new(receipt, stored?.Position, mark) };
                }

                return (await await pipeline.SubmitAsync(submission, CancellationToken.None)).Ledger;
            }
            catch (RefusalException error) when (error is StoreUnavailableException or PositionConflictException)
            {
                await Task.Delay(OutagePause, TimeProvider.System, cancel);
            }
        }
    }
}
