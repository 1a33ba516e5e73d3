using System.Data.Common;
using System.Text;
using DuckDB.NET.Native;
using static DuckDB.NET.Native.NativeMethods;

namespace LiveInsight.Storage;

internal sealed class DuckDbCallException(string message) : DbException(message);

/// <summary>
/// Copies whole columns in and out of DuckDB's vectors. The ADO.NET layer goes cell by cell, which is some thirty times
/// slower.
/// </summary>
internal static unsafe class DuckDbChunks
{
    private const int ChunkRows = 2048;

    public static DuckDBType TypeOf(Column column) => column.Kind switch
    {
        ColumnKind.Text => DuckDBType.Varchar,
        ColumnKind.Real => DuckDBType.Double,
        ColumnKind.Bytes => DuckDBType.Blob,
        _ => DuckDBType.BigInt,
    };

    /// <summary>Fills a chunk from a row on, and gives the number of rows that it took.</summary>
    public static int Fill(DuckDBDataChunk chunk, ColumnBatch rows, IReadOnlyList<Column> columns, int first)
    {
        var count = Math.Min(ChunkRows, rows.Count - first);
        for (var index = 0; index < columns.Count && count > 0; index++)
        {
            Fill(DataChunks.DuckDBDataChunkGetVector(chunk, index), rows, columns[index], first, count);
        }

        DataChunks.DuckDBDataChunkSetSize(chunk, (ulong)count);
        return count;
    }

    public static void Read(
        DuckDBNativeConnection connection, string sql, IReadOnlyList<Column> columns, ColumnBatch rows)
    {
        var state = NativeMethods.Query.DuckDBQuery(connection, sql, out var result);
        try
        {
            if (state != DuckDBState.Success)
            {
                throw new DuckDbCallException(NativeMethods.Query.DuckDBResultError(ref result));
            }

            while (true)
            {
                using var chunk = NativeMethods.Query.DuckDBFetchChunk(result);
                if (chunk.IsInvalid)
                {
                    return;
                }

                var count = (int)DataChunks.DuckDBDataChunkGetSize(chunk);
                var first = rows.AddRows(count);
                for (var index = 0; index < columns.Count; index++)
                {
                    Drain(DataChunks.DuckDBDataChunkGetVector(chunk, index), rows, columns[index], first, count);
                }
            }
        }
        finally
        {
            result.Close();
        }
    }

    private static void Fill(nint vector, ColumnBatch rows, Column column, int first, int count)
    {
        if (!rows.Has(column) && (column.IsOptional || column.Kind == ColumnKind.Text))
        {
            Validity(vector).Clear();
        }
        else if (column.Kind == ColumnKind.Text)
        {
            FillText(vector, rows.Texts(column).Slice(first, count));
        }
        else if (column.Kind == ColumnKind.Bytes)
        {
            FillBytes(vector, rows.Heap, rows.Values(column).Slice(first, count));
        }
        else if (!rows.Has(column))
        {
            new Span<long>(Vectors.DuckDBVectorGetData(vector), count).Clear();
        }
        else
        {
            var values = rows.Values(column).Slice(first, count);
            values.CopyTo(new Span<long>(Vectors.DuckDBVectorGetData(vector), count));
            if (column.IsOptional && values.Contains(Column.Missing))
            {
                var validity = Validity(vector);
                for (var row = 0; row < count; row++)
                {
                    validity[row >> 6] &= values[row] == Column.Missing ? ~(1UL << row) : ~0UL;
                }
            }
        }
    }

    private static void FillText(nint vector, Span<string?> texts)
    {
        var cells = (DuckDBString*)Vectors.DuckDBVectorGetData(vector);
        for (var row = 0; row < texts.Length; row++)
        {
            if (texts[row] is not { } text)
            {
                Validity(vector)[row >> 6] &= ~(1UL << row);
            }
            else if (row > 0 && ReferenceEquals(text, texts[row - 1]))
            {
                cells[row] = cells[row - 1];
            }
            else
            {
                Vectors.DuckDBVectorAssignStringElement(vector, (ulong)row, StoredText.Of(text));
            }
        }
    }

    private static void FillBytes(nint vector, ByteHeap heap, Span<long> cells)
    {
        for (var row = 0; row < cells.Length; row++)
        {
            var value = heap[cells[row]];
            fixed (byte* start = value)
            {
                Vectors.DuckDBVectorAssignStringElementLength(vector, (ulong)row, start, value.Length);
            }
        }
    }

    private static void Drain(nint vector, ColumnBatch rows, Column column, int first, int count)
    {
        var validity = Vectors.DuckDBVectorGetValidity(vector);
        if (!rows.Has(column) && IsUnset(vector, column, count))
        {
            return;
        }

        if (column.Kind == ColumnKind.Text)
        {
            var cells = (DuckDBString*)Vectors.DuckDBVectorGetData(vector);
            var texts = rows.Texts(column)[first..];
            var above = ReadOnlySpan<byte>.Empty;
            for (var row = 0; row < count; row++)
            {
                // The lines of a receipt can share one string.
                var bytes = IsValid(validity, row)
                    ? new ReadOnlySpan<byte>(cells[row].Data, cells[row].Length)
                    : default;
                texts[row] = !IsValid(validity, row) ? null
                    : !bytes.IsEmpty && bytes.SequenceEqual(above) ? texts[row - 1]
                    : Encoding.UTF8.GetString(bytes);
                above = bytes;
            }

            return;
        }

        var values = rows.Values(column)[first..];
        if (column.Kind == ColumnKind.Bytes)
        {
            var cells = (DuckDBString*)Vectors.DuckDBVectorGetData(vector);
            for (var row = 0; row < count; row++)
            {
                values[row] = rows.Heap.Add(new ReadOnlySpan<byte>(cells[row].Data, cells[row].Length));
            }

            return;
        }

        new Span<long>(Vectors.DuckDBVectorGetData(vector), count).CopyTo(values);
        for (var row = 0; validity is not null && row < count; row++)
        {
            values[row] = IsValid(validity, row) ? values[row] : column.Unset;
        }
    }

    /// <summary>Most of a sale's columns are empty, and then need no memory.</summary>
    private static bool IsUnset(nint vector, Column column, int count)
    {
        var validity = Vectors.DuckDBVectorGetValidity(vector);
        if (validity is not null)
        {
            return !new Span<ulong>(validity, (count + 63) / 64).ContainsAnyExcept(0UL);
        }

        return column is { IsOptional: false, Kind: ColumnKind.Name or ColumnKind.Exact or ColumnKind.Whole }
            && !new Span<long>(Vectors.DuckDBVectorGetData(vector), count).ContainsAnyExcept(0);
    }

    private static bool IsValid(ulong* validity, int row) =>
        validity is null || (validity[row >> 6] & (1UL << row)) != 0;

    private static Span<ulong> Validity(nint vector)
    {
        Vectors.DuckDBVectorEnsureValidityWritable(vector);
        return new Span<ulong>(Vectors.DuckDBVectorGetValidity(vector), ChunkRows / 64);
    }
}
