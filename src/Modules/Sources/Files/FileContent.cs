using System.Buffers;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace LiveInsight.Sources;

/// <summary>
/// A file's raw bytes, for telling whether it is still the file that was read. Its writer is never locked out.
/// </summary>
internal sealed class FileContent(string path) : IDisposable
{
    private const int Chunk = 64 * 1024;

    private readonly SafeFileHandle file =
        File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    private readonly XxHash3 prefix = new();
    private long hashed;

    /// <summary>A quick hash of both ends of the file's first bytes; null when the file is gone or shorter.</summary>
    public static ulong? Sample(string path, long length)
    {
        try
        {
            using var content = new FileContent(path);
            var hash = new XxHash3();
            var head = Math.Min(length, Chunk);
            return content.Append(hash, 0, head) && content.Append(hash, Math.Max(head, length - Chunk), length)
                ? hash.GetCurrentHashAsUInt64()
                : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Whether the file at a record's own path still starts with what was read.</summary>
    public static bool Continues(KnownFile known)
    {
        try
        {
            using var content = new FileContent(known.Path);
            return content.StartsAs(known.Record);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    public bool StartsAs(FileRecord record) => record.Mark is { } mark && HashOf(mark.Bytes) == record.Hash;

    /// <summary>
    /// The hash of the first bytes; null when the file is shorter. Rising lengths cost one pass in all.
    /// </summary>
    public ulong? HashOf(long length)
    {
        if (length < hashed)
        {
            prefix.Reset();
            hashed = 0;
        }

        var whole = Append(prefix, hashed, length);
        hashed = whole ? length : long.MaxValue;
        return whole ? prefix.GetCurrentHashAsUInt64() : null;
    }

    public bool HasLineEndBefore(long offset) =>
        offset == 0 || IsLineEnd(offset - Math.Min(offset, 2), offset, last: true);

    /// <summary>Whether a line that reached to here has since become longer.</summary>
    public bool LineGoesOnAt(long offset) =>
        RandomAccess.GetLength(file) > offset && !IsLineEnd(offset, offset + 2, last: false);

    public void Dispose() => file.Dispose();

    /// <summary>Looks at two bytes, because UTF-16 writes a zero beside a line end.</summary>
    private bool IsLineEnd(long from, long to, bool last)
    {
        Span<byte> bytes = stackalloc byte[(int)(to - from)];
        var text = bytes[..RandomAccess.Read(file, bytes, from)].Trim((byte)0);
        return !text.IsEmpty && text[last ? ^1 : 0] is (byte)'\n' or (byte)'\r';
    }

    private bool Append(XxHash3 hash, long from, long to)
    {
        var chunk = ArrayPool<byte>.Shared.Rent(Chunk);
        while (from < to
            && RandomAccess.Read(file, chunk.AsSpan(0, (int)Math.Min(Chunk, to - from)), from) is > 0 and var count)
        {
            hash.Append(chunk.AsSpan(0, count));
            from += count;
        }

        ArrayPool<byte>.Shared.Return(chunk);
        return from >= to;
    }
}
