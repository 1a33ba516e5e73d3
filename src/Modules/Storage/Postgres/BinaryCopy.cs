using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace LiveInsight.Storage;

/// <summary>
/// Writes a batch in PostgreSQL's binary COPY format. Npgsql's importer resolves a converter for every cell, which is
/// several times slower.
/// </summary>
internal static class BinaryCopy
{
    private const int FlushBytes = 1 << 16;
    private const int Null = -1;

    public static void Write(ColumnBatch rows, Column[] columns, Stream copy)
    {
        var buffer = new ArrayBufferWriter<byte>(FlushBytes * 2);

        // The signature, then no flags and no header extension.
        buffer.Write<byte>([.. "PGCOPY\n"u8, 0xFF, .. "\r\n"u8, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        for (var row = 0; row < rows.Count; row++)
        {
            WriteCount(buffer, columns.Length);
            foreach (var column in columns)
            {
                if (column.Kind == ColumnKind.Text)
                {
                    WriteText(buffer, rows.GetText(column, row));
                }
                else if (column.Kind == ColumnKind.Bytes)
                {
                    WriteBytes(buffer, rows.Heap[rows[column, row]]);
                }
                else
                {
                    WriteWhole(buffer, rows[column, row], column.IsOptional);
                }
            }

            if (buffer.WrittenCount >= FlushBytes)
            {
                copy.Write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        WriteCount(buffer, -1);
        copy.Write(buffer.WrittenSpan);
    }

    private static void WriteCount(ArrayBufferWriter<byte> buffer, int count)
    {
        BinaryPrimitives.WriteInt16BigEndian(buffer.GetSpan(2), (short)count);
        buffer.Advance(2);
    }

    private static void WriteWhole(ArrayBufferWriter<byte> buffer, long value, bool optional)
    {
        var cell = buffer.GetSpan(12);
        var isNull = optional && value == Column.Missing;
        BinaryPrimitives.WriteInt32BigEndian(cell, isNull ? Null : 8);
        BinaryPrimitives.WriteInt64BigEndian(cell[4..], value);
        buffer.Advance(isNull ? 4 : 12);
    }

    private static void WriteBytes(ArrayBufferWriter<byte> buffer, ReadOnlySpan<byte> value)
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer.GetSpan(4), value.Length);
        buffer.Advance(4);
        buffer.Write(value);
    }

    private static void WriteText(ArrayBufferWriter<byte> buffer, string? text)
    {
        var cell = buffer.GetSpan(4 + Encoding.UTF8.GetMaxByteCount(text?.Length ?? 0));
        var length = text is null ? Null : Encoding.UTF8.GetBytes(StoredText.Of(text), cell[4..]);
        BinaryPrimitives.WriteInt32BigEndian(cell, length);
        buffer.Advance(4 + Math.Max(0, length));
    }
}
