using System.Buffers.Binary;
using System.Text;

namespace LiveInsight.Host;

/// <summary>Where a server takes commands. Only the data folder's owner can read the file, and so the token.</summary>
/// <param name="Address">Of the dashboard.</param>
internal sealed record ServerCard(int Port, string Token, string? Address = null)
{
    public static string PathIn(string folder) => Path.Combine(folder, "server.json");
}

internal sealed record CommandRequest(
    string Token, IReadOnlyList<string> Args, string WorkingFolder, bool IsInteractive);

internal enum FrameKind : byte
{
    Request = 1,
    Out,
    Error,

    /// <summary>
    /// From the server, asks for standard input. From the sender, carries it; an empty frame ends it.
    /// </summary>
    Input,
    Exit,
}

/// <summary>Frames of a kind, a length and a payload, between a command and the server that runs it.</summary>
internal sealed class CommandChannel(Stream stream)
{
    private const int LargestFrame = 4 << 20;

    private readonly Lock sending = new();

    public void Send(FrameKind kind, ReadOnlySpan<byte> payload)
    {
        byte[] frame = [(byte)kind, 0, 0, 0, 0, .. payload];
        BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(1), payload.Length);
        lock (sending)
        {
            stream.Write(frame);
        }
    }

    /// <exception cref="IOException">The other end has gone.</exception>
    public async Task<(FrameKind Kind, byte[] Payload)> ReceiveAsync(CancellationToken cancel)
    {
        var header = new byte[5];
        await stream.ReadExactlyAsync(header, cancel);
        var length = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(1));
        var payload = length is >= 0 and <= LargestFrame
            ? new byte[length]
            : throw new IOException("The other end is not LiveInsight.");
        await stream.ReadExactlyAsync(payload, cancel);
        return ((FrameKind)header[0], payload);
    }

    public TextWriter Writer(FrameKind kind) => new FrameWriter(this, kind);

    /// <summary>Sends results in blocks, and messages for the person at once.</summary>
    private sealed class FrameWriter(CommandChannel channel, FrameKind kind) : TextWriter
    {
        private const int BlockLength = 1 << 15;

        private readonly StringBuilder pending = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value)
        {
            foreach (var piece in (value ?? "").Chunk(BlockLength))
            {
                pending.Append(piece);
                if ((kind == FrameKind.Error || pending.Length >= BlockLength) && !char.IsHighSurrogate(piece[^1]))
                {
                    Flush();
                }
            }
        }

        public override void Flush()
        {
            if (pending.Length > 0)
            {
                var text = pending.ToString();
                pending.Clear();
                channel.Send(kind, Encoding.GetBytes(text));
            }
        }
    }
}
