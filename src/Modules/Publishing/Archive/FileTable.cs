using System.Buffers;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace LiveInsight.Publishing;

internal enum CellType
{
    Text,
    Flag,
    Exact,
    Real,

    /// <summary>A <see cref="DateTimeOffset"/>.</summary>
    Instant,

    /// <summary>A <see cref="DateTime"/> on no particular clock.</summary>
    WallClock,
}

/// <param name="Cell">By row number; null for unknown.</param>
internal sealed record FileColumn(string Name, CellType Type, Func<int, object?> Cell);

/// <summary>
/// Rows on their way into one file. Types are stated, so that files of one table agree whichever cells are null.
/// </summary>
internal sealed record FileTable(IReadOnlyList<FileColumn> Columns, int Count)
{
    public static string ExtensionOf(FileFormat format) => format == FileFormat.Parquet ? "parquet" : "jsonl";

    public async Task<ReadOnlyMemory<byte>> EncodeAsync(FileFormat format, CancellationToken cancel) =>
        format == FileFormat.Parquet ? await ParquetAsync(cancel) : JsonLines();

    private static DataField FieldOf(FileColumn column) => column.Type switch
    {
        CellType.Text => new DataField<string>(column.Name),
        CellType.Flag => new DataField<bool?>(column.Name),
        CellType.Real => new DataField<double?>(column.Name),

        // A total can outgrow the 18 digits of a single amount.
        CellType.Exact => new DecimalDataField(column.Name, 28, 6, isNullable: true),
        _ => new DateTimeDataField(
            column.Name, DateTimeFormat.Timestamp, column.Type == CellType.Instant, DateTimeTimeUnit.Micros,
            isNullable: true),
    };

    private ReadOnlyMemory<byte> JsonLines()
    {
        var names = Columns.Select(column => column.Name).ToList();
        var (buffer, cells) = (new ArrayBufferWriter<byte>(), new object?[Columns.Count]);
        using var json = new Utf8JsonWriter(buffer, JsonText.Options);
        for (var row = 0; row < Count; row++)
        {
            for (var index = 0; index < cells.Length; index++)
            {
                var cell = Columns[index].Cell(row);
                cells[index] = cell is DateTime wallClock
                    ? ResultFormats.Text(new DateTimeOffset(wallClock.Ticks, TimeSpan.Zero))[..^"+00:00".Length]
                    : cell;
            }

            ResultFormats.WriteObject(json, names, cells);
            json.Flush();
            json.Reset();
            buffer.Write("\n"u8);
        }

        return buffer.WrittenMemory;
    }

    private async Task<ReadOnlyMemory<byte>> ParquetAsync(CancellationToken cancel)
    {
        var fields = Columns.Select(FieldOf).ToArray();
        var schema = new ParquetSchema(fields);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (var field in fields.Where((_, index) => Columns[index].Type == CellType.Text))
        {
            options.ColumnEncodingHints[field.Path.ToString()] = EncodingHint.Dictionary;
        }

        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(schema, file, options, cancellationToken: cancel))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in Columns.Zip(fields))
            {
                Task Write<T>(Func<object, T> convert)
                    where T : struct => group.WriteAsync<T>(
                        field, Cells(column, cell => (T?)convert(cell)), cancellationToken: cancel);

                await (column.Type switch
                {
                    CellType.Text => group.WriteAsync(field, Cells(column, ResultFormats.Text)!),
                    CellType.Flag => Write(cell => (bool)cell),
                    CellType.Exact => Write(
                        cell => Math.Round(Convert.ToDecimal(cell, null), 6, MidpointRounding.AwayFromZero)),
                    CellType.Real => Write(cell => Convert.ToDouble(cell, null)),
                    CellType.Instant => Write(cell => ((DateTimeOffset)cell).UtcDateTime),
                    _ => Write(cell => DateTime.SpecifyKind((DateTime)cell, DateTimeKind.Utc)),
                });
            }
        }

        return file.GetBuffer().AsMemory(0, (int)file.Length);
    }

    private T?[] Cells<T>(FileColumn column, Func<object, T> convert)
    {
        var cells = new T?[Count];
        for (var row = 0; row < cells.Length; row++)
        {
            cells[row] =
                column.Cell(row) is { } cell and not (double.NaN or double.PositiveInfinity or double.NegativeInfinity)
                ? convert(cell)
                : default;
        }

        return cells;
    }
}
