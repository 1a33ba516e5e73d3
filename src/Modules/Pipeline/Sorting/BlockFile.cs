using System.Runtime.InteropServices;
using System.Text;

namespace LiveInsight.Pipeline;

/// <summary>Blocks of rows in a private temporary file. All are written before the first is read.</summary>
internal sealed class BlockFile : IDisposable
{
    private const int EndOfBlock = -1;

    private readonly FileStream file = TemporaryFile.Create();
    private readonly MemoryStream buffer = new();

    private enum TextMark : byte
    {
        Unknown,
        AsAbove,
        Follows,
    }

    public Place Write(ColumnBatch source, ReadOnlySpan<int> rows)
    {
        buffer.SetLength(0);
        using var writer = new BinaryWriter(buffer, Encoding.UTF8, leaveOpen: true);
        Span<long> cells = stackalloc long[rows.Length];
        foreach (var column in source.Schema.Columns.Where(source.Has))
        {
            writer.Write(column.Index);
            if (column.Kind == ColumnKind.Text)
            {
                WriteTexts(writer, source.Texts(column), rows);
                continue;
            }

            ColumnBatch.Gather(source.Values(column), rows, cells);
            writer.Write(MemoryMarshal.AsBytes(cells));
        }

        writer.Write(EndOfBlock);
        var place = new Place(file.Position, (int)buffer.Length, rows.Length);
        try
        {
            buffer.WriteTo(file);
        }
        catch (IOException error)
        {
            throw new RefusalException(
                $"The file is not in order of time, "
                + $"and there is no room to sort it in {Path.GetTempPath()}: {error.Message} "
                + "Make room there, or name another folder in TMPDIR.");
        }

        return place;
    }

    /// <summary>Adds a block's rows to a batch.</summary>
    public void Read(Place place, ColumnBatch target)
    {
        buffer.SetLength(place.Bytes);
        (file.Position, buffer.Position) = (place.Offset, 0);
        file.ReadExactly(buffer.GetBuffer(), 0, place.Bytes);
        using var reader = new BinaryReader(buffer, Encoding.UTF8, leaveOpen: true);
        var first = target.AddRows(place.Rows);
        for (var index = reader.ReadInt32(); index != EndOfBlock; index = reader.ReadInt32())
        {
            var column = target.Schema.Columns[index];
            if (column.Kind == ColumnKind.Text)
            {
                ReadTexts(reader, target.Texts(column)[first..]);
            }
            else
            {
                buffer.ReadExactly(MemoryMarshal.AsBytes(target.Values(column)[first..]));
            }
        }
    }

    public void Dispose()
    {
        file.Dispose();
        buffer.Dispose();
    }

    private static void WriteTexts(BinaryWriter writer, Span<string?> texts, ReadOnlySpan<int> rows)
    {
        string? above = null;
        foreach (var row in rows)
        {
            var mark = texts[row] is null ? TextMark.Unknown
                : texts[row] == above ? TextMark.AsAbove : TextMark.Follows;
            writer.Write((byte)mark);
            if (mark == TextMark.Follows)
            {
                writer.Write(above = texts[row]!);
            }
        }
    }

    private static void ReadTexts(BinaryReader reader, Span<string?> texts)
    {
        string? above = null;
        foreach (ref var text in texts)
        {
            text = (TextMark)reader.ReadByte() switch
            {
                TextMark.Follows => above = reader.ReadString(),
                TextMark.AsAbove => above,
                _ => null,
            };
        }
    }

    public readonly record struct Place(long Offset, int Bytes, int Rows);
}
