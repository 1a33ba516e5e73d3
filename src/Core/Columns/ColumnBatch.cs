using System.Runtime.CompilerServices;

namespace LiveInsight.Core;

/// <summary>
/// Rows of one table, held column by column. A column that is never written takes no memory.
/// One thread uses a batch at a time.
/// </summary>
internal sealed class ColumnBatch(TableSchema schema, int capacity = 16)
{
    // From this size on, making a new array is dearer than filling a used one.
    private const int FewestPooledRows = 2_000;

    private readonly List<long[]> rented = [];
    private readonly long[]?[] numbers = new long[]?[schema.Columns.Count];
    private readonly string?[]?[] texts = new string?[]?[schema.Columns.Count];
    private ByteHeap? heap;
    private int capacity = Math.Max(1, capacity);

    public TableSchema Schema { get; } = schema;

    public int Count { get; private set; }

    /// <summary>
    /// The text of every name written to this batch, by its key. A batch read from the store has none.
    /// </summary>
    public NameSet Names { get => field ??= new NameSet(); private init; }

    /// <summary>
    /// The values of <see cref="ColumnKind.Bytes"/> columns. They do not go along when rows are copied to another
    /// batch.
    /// </summary>
    public ByteHeap Heap => heap ??= new ByteHeap();

    public long this[Column column, int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => numbers[column.Index] is { } values ? values[row] : column.Unset;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (numbers[column.Index] ?? Allocate(column))[row] = value;
    }

    /// <summary>False when no cell of the column was ever written.</summary>
    public bool Has(Column column) => numbers[column.Index] is not null || texts[column.Index] is not null;

    /// <summary>False when every cell of the column is unset.</summary>
    public bool HasValues(Column column) => Has(column) && (column.Kind == ColumnKind.Text
        ? Texts(column).ContainsAnyExcept((string?)null)
        : Values(column).ContainsAnyExcept(column.Unset));

    /// <summary>Writes a cell, without taking memory for a column that stays unset.</summary>
    public void Put(Column column, int row, long value)
    {
        if (value != this[column, row])
        {
            this[column, row] = value;
        }
    }

    /// <summary>The column's cells, to read or write. Valid until rows are added.</summary>
    public Span<long> Values(Column column) => (numbers[column.Index] ?? Allocate(column)).AsSpan(0, Count);

    public Span<string?> Texts(Column column) => (texts[column.Index] ??= new string?[capacity]).AsSpan(0, Count);

    public string? GetText(Column column, int row) => texts[column.Index]?[row];

    /// <summary>Adds rows of unset cells and returns the index of the first.</summary>
    public int AddRows(int count = 1)
    {
        if (Count + count > capacity)
        {
            Grow(Math.Max(Count + count, capacity * 2));
        }

        Count += count;
        return Count - count;
    }

    /// <summary>
    /// Adds a copy of one row of this batch, or of another with the same columns. Its names do not go along.
    /// </summary>
    public int AddRow(ColumnBatch source, int row)
    {
        var added = AddRows();
        for (var index = 0; index < numbers.Length; index++)
        {
            if (source.numbers[index] is { } values)
            {
                Put(Schema.Columns[index], added, values[row]);
            }
            else if (source.texts[index]?[row] is { } text)
            {
                Texts(Schema.Columns[index])[added] = text;
            }
        }

        return added;
    }

    /// <summary>Takes back the last row, for a reader that finds a record bad half-way through it.</summary>
    public void RemoveLastRow() => Truncate(Count - 1);

    /// <summary>
    /// Writes a name or text cell, tidied by <see cref="NameKey.Tidy"/>. Blank text leaves the cell unknown.
    /// </summary>
    public void SetName(Column column, int row, ReadOnlySpan<char> text)
    {
        text = NameKey.Tidy(text);
        if (text.IsEmpty)
        {
            return;
        }

        if (column.Kind == ColumnKind.Text)
        {
            // The lines of a receipt follow each other, and can share one string.
            var cells = Texts(column);
            cells[row] = row > 0 && cells[row - 1] is { } above && text.SequenceEqual(above) ? above : text.ToString();
            return;
        }

        var key = NameKey.OfTidy(column, text);
        var values = numbers[column.Index] ?? Allocate(column);
        values[row] = key;
        if (key != NameKey.Unknown && (row == 0 || values[row - 1] != key))
        {
            Names.Add(key, text);
        }
    }

    public string? GetName(Column column, int row) =>
        column.Kind == ColumnKind.Text ? GetText(column, row) : Names.GetValueOrDefault(this[column, row]);

    /// <summary>Copies all rows of a batch of the same table, and returns the index of the first.</summary>
    public int Append(ColumnBatch other)
    {
        var first = AddRows(other.Count);
        foreach (var column in Schema.Columns.Where(other.Has))
        {
            if (column.Kind == ColumnKind.Text)
            {
                other.Texts(column).CopyTo(Texts(column)[first..]);
            }
            else
            {
                other.Values(column).CopyTo(Values(column)[first..]);
            }
        }

        Names.AddAll(other.Names);
        return first;
    }

    /// <summary>
    /// A second batch over the same cells and names, in which columns can be replaced. Neither may add or drop rows
    /// after this.
    /// </summary>
    /// <param name="table">Another table with the same columns.</param>
    public ColumnBatch Share(TableSchema? table = null)
    {
        var twin = new ColumnBatch(table ?? Schema, Count) { Count = Count, Names = Names };
        numbers.CopyTo(twin.numbers, 0);
        texts.CopyTo(twin.texts, 0);
        return twin;
    }

    /// <summary>
    /// Gives a column new, unset cells, so that writing them leaves a batch that shared the old ones as it is.
    /// </summary>
    public Span<long> Renew(Column column) => Allocate(column).AsSpan(0, Count);

    /// <summary>
    /// Makes a column read the cells of one in a batch of as many rows. Neither may add or drop rows after this.
    /// </summary>
    public void Borrow(Column column, ColumnBatch owner, Column owners) =>
        numbers[column.Index] = owner.numbers[owners.Index];

    /// <summary>
    /// Empties the batch and lets later batches use its memory. Only its last user may call this; it is never required.
    /// </summary>
    public void Release()
    {
        rented.ForEach(values => Scratch<long>.Pool.Return(values));
        rented.Clear();
        heap?.Release();
        Array.Clear(numbers);
        Array.Clear(texts);
        Count = 0;
    }

    /// <summary>A new batch of the given rows, which shares <see cref="Names"/>.</summary>
    public ColumnBatch Take(ReadOnlySpan<int> rows)
    {
        var taken = new ColumnBatch(Schema, rows.Length) { Names = Names };
        taken.AddRows(rows.Length);
        Gather(rows, taken);
        return taken;
    }

    /// <summary>Keeps only the given rows, which must be in rising order.</summary>
    public void Keep(ReadOnlySpan<int> rows)
    {
        if (rows.Length < Count)
        {
            Gather(rows, this);
            Truncate(rows.Length);
        }
    }

    /// <summary>Copies the given rows of one column to the start of another.</summary>
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> rows, Span<T> target)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            target[i] = source[rows[i]];
        }
    }

    /// <summary>Keeps the first rows, and the memory of the rest.</summary>
    public void Truncate(int count)
    {
        foreach (var column in Schema.Columns)
        {
            numbers[column.Index]?.AsSpan(count, Count - count).Fill(column.Unset);
            texts[column.Index]?.AsSpan(count, Count - count).Clear();
        }

        Count = count;
    }

    private void Gather(ReadOnlySpan<int> rows, ColumnBatch target)
    {
        foreach (var column in Schema.Columns.Where(Has))
        {
            if (column.Kind == ColumnKind.Text)
            {
                Gather(Texts(column), rows, target.Texts(column));
            }
            else
            {
                Gather(Values(column), rows, target.Values(column));
            }
        }
    }

    private long[] Allocate(Column column)
    {
        var values = capacity < FewestPooledRows
            ? GC.AllocateUninitializedArray<long>(capacity)
            : Scratch<long>.Pool.Rent(capacity);
        if (capacity >= FewestPooledRows)
        {
            rented.Add(values);
        }

        values.AsSpan(0, capacity).Fill(column.Unset);
        return numbers[column.Index] = values;
    }

    private void Grow(int newCapacity)
    {
        capacity = newCapacity;
        foreach (var column in Schema.Columns)
        {
            if (numbers[column.Index] is { } old)
            {
                old.AsSpan(0, Count).CopyTo(Allocate(column));
                if (rented.Remove(old))
                {
                    Scratch<long>.Pool.Return(old);
                }
            }
            else if (texts[column.Index] is not null)
            {
                Array.Resize(ref texts[column.Index], capacity);
            }
        }
    }
}
