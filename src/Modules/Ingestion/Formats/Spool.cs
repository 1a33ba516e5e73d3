namespace LiveInsight.Ingestion;

/// <summary>
/// Keeps what can be read only once, such as standard input or an archive's members: a little in memory, the rest in
/// one private file.
/// </summary>
internal sealed class Spool(LimitSettings limits) : IDisposable
{
    private const int MostInMemory = 1 << 20;

    private FileStream? file;
    private long total;

    public Content Add(Action<Stream> write)
    {
        using var piece = new Piece(this);
        write(piece);
        return piece.Finish();
    }

    public void Dispose() => file?.Dispose();

    private FileStream OpenFile() => file ??= TemporaryFile.Create();

    private bool Reserve(int bytes) =>
        (total += bytes) > LimitSettings.Bytes(limits.UnpackedMb)
            ? throw limits.UnpackedTooLarge()
            : total <= MostInMemory;

    /// <summary>Collects in memory until the spool is past its share of that.</summary>
    private sealed class Piece(Spool spool) : MemoryStream
    {
        private long? start;

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (spool.Reserve(count))
            {
                base.Write(buffer, offset, count);
                return;
            }

            var file = spool.OpenFile();
            if (start is null)
            {
                start = file.Position;
                file.Write(GetBuffer(), 0, (int)Length);
            }

            file.Write(buffer, offset, count);
        }

        public override void WriteByte(byte value) => Write([value], 0, 1);

        public Content Finish()
        {
            spool.file?.Flush();
            return start is { } offset
                ? new Content(spool.file!.SafeFileHandle, offset, spool.file.Position - offset)
                : new Content(ToArray());
        }
    }
}
