using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Unicode;

namespace LiveInsight.Ingestion;

/// <summary>The cells of one row as text, whatever the format. Readers fill the same row again and again.</summary>
internal sealed class Row
{
    private static readonly Header NoHeader = new([]);

    private char[] text;
    private Cell[] cells;
    private int length;

    public Row()
        : this(new char[256], new Cell[16])
    {
    }

    private Row(char[] text, Cell[] cells) => (this.text, this.cells) = (text, cells);

    public Header Header { get; set; } = NoHeader;

    public int Count { get; private set; }

    /// <summary>The cells up to the last that is not blank.</summary>
    public int Width
    {
        get
        {
            var width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>A trimmed cell; empty for a column that the row lacks.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column < (uint)Count
            ? new ReadOnlySpan<char>(text, cells[column].Start, cells[column].Length).Trim()
            : default;
    }

    /// <summary>The source held a number, not text, so it is written with a decimal point.</summary>
    public bool IsNumber(int column) => (uint)column < (uint)Count && cells[column].IsNumber;

    public void Clear() => (Count, length) = (0, 0);

    /// <summary>Takes a whole line, which <see cref="Cut"/> then divides.</summary>
    public void Load(ReadOnlySpan<char> line)
    {
        Clear();
        Append(line);
    }

    /// <summary>The same for UTF-8. Gives the line, which is empty if it is not valid.</summary>
    public ReadOnlySpan<char> LoadUtf8(ReadOnlySpan<byte> line)
    {
        Clear();
        var status = Utf8.ToUtf16(line, Reserve(line.Length), out _, out var written, replaceInvalidSequences: false);
        length = status == OperationStatus.Done ? written : 0;
        return text.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cut(int start, int size, bool isNumber = false)
    {
        if (Count == cells.Length)
        {
            Array.Resize(ref cells, (Count * 2) + 1);
        }

        cells[Count++] = new Cell(start, size, isNumber);
    }

    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        Cut(length, cell.Length, isNumber);
        Append(cell);
    }

    /// <summary>Room to write the next cell in, which <see cref="Keep"/> then adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<char> Reserve(int size)
    {
        if (length + size > text.Length)
        {
            Array.Resize(ref text, (length + size) * 2);
        }

        return text.AsSpan(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int size, bool isNumber = false)
    {
        Cut(length, size, isNumber);
        length += size;
    }

    /// <summary>Drops the cells past this many, or adds blank ones up to it.</summary>
    public void Resize(int count)
    {
        while (Count < count)
        {
            Cut(0, 0);
        }

        Count = count;
    }

    /// <summary>Replaces a cell that the row has.</summary>
    public void Set(int column, ReadOnlySpan<char> cell, bool isNumber = false)
    {
        cells[column] = new Cell(length, cell.Length, isNumber);
        Append(cell);
    }

    /// <summary>Lengthens the last cell.</summary>
    public void Extend(ReadOnlySpan<char> more)
    {
        cells[Count - 1] = cells[Count - 1] with { Length = cells[Count - 1].Length + more.Length };
        Append(more);
    }

    public void AddAll(Row other)
    {
        for (var column = 0; column < other.Count; column++)
        {
            Add(other[column], other.IsNumber(column));
        }
    }

    /// <summary>Adds a typed value from a workbook, a database, Avro or Parquet.</summary>
    public void AddValue(object? value)
    {
        switch (value)
        {
            case string cell: Add(cell); break;
            case bool flag: Add(flag ? "true" : "false"); break;

            // Spreadsheets keep a time of day as a time on their day zero.
            case DateTime { Year: <= 1900 } clock: AddFormatted(clock, "HH:mm:ss"); break;
            case DateTime { Kind: DateTimeKind.Unspecified } day when day == day.Date:
                AddFormatted(
                DateOnly.FromDateTime(day), "O"); break;
            case DateTime time: AddFormatted(time, "O"); break;
            case DateTimeOffset time: AddFormatted(time, "O"); break;
            case DateOnly day: AddFormatted(day, "O"); break;
            case TimeOnly clock: AddFormatted(clock, "HH:mm:ss"); break;
            case TimeSpan clock: AddFormatted(clock, "c"); break;
            case double whole when whole % 1 == 0
                && Math.Abs(whole) < 1e18:
                AddFormatted((long)whole, null, isNumber: true); break;
            case Guid id: AddFormatted(id, null); break;
            case Enum name: Add(name.ToString()); break;
            case ISpanFormattable number: AddFormatted(number, null, isNumber: true); break;
            default: Add(default); break;
        }
    }

    public Row Copy() => new(text[..length], cells[..Count]) { Header = Header, Count = Count, length = length };

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    private void AddFormatted<T>(T value, string? format, bool isNumber = false)
        where T : ISpanFormattable
    {
        Span<char> buffer = stackalloc char[64];
        Add(value.TryFormat(buffer, out var written, format, CultureInfo.InvariantCulture)
            ? buffer[..written]
            : "?", isNumber);
    }

    private void Append(ReadOnlySpan<char> more)
    {
        more.CopyTo(Reserve(more.Length));
        length += more.Length;
    }

    private readonly record struct Cell(int Start, int Length, bool IsNumber);
}
