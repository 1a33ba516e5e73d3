using System.Buffers.Binary;

namespace LiveInsight.Views;

/// <summary>
/// Turns cells into blocks and back. A block's bytes are a 32-bit mask of the stored <see cref="ViewCell"/> columns
/// that it has, each of those by <see cref="NumberPacking"/>, and eight bytes of padding. A mask covers 31 columns; its
/// top bit says that another mask follows those columns, for the next 31.
/// </summary>
internal static class BlockPacker
{
    // Keeps a usual block under 4 KB, above which DuckDB stores a value apart and copies it at every scan.
    public const int MostCells = 128;

    private const int ColumnsPerMask = 31;

    private static readonly Column[] Packed = [.. ViewCell.Schema.Stored];

    /// <summary>Adds the cells to a batch of blocks. Those of one view and period keep their order.</summary>
    public static void Pack(ColumnBatch cells, ColumnBatch blocks)
    {
        using var scratch = new Scratch();
        var keys = scratch.Rent<long>(cells.Count).AsSpan(0, cells.Count);
        Span<long> views = cells.Values(ViewCell.View), periods = cells.Values(ViewCell.Period);
        for (var cell = 0; cell < keys.Length; cell++)
        {
            keys[cell] = (views[cell] << 32) + periods[cell];
        }

        var order = new GroupOrder(keys, scratch);
        var bytes = scratch.Rent<byte>(
            (Packed.Length * (sizeof(int) + NumberPacking.LongestFor(MostCells))) + NumberPacking.Slack);
        int[] present = [.. Enumerable.Range(0, Packed.Length).Where(index => cells.Has(Packed[index]))];
        for (var group = 0; group < order.Count; group++)
        {
            for (var rest = order.RowsOf(group); !rest.IsEmpty; rest = rest[Math.Min(MostCells, rest.Length)..])
            {
                AddBlock(cells, present, rest[..Math.Min(MostCells, rest.Length)], blocks, bytes);
            }
        }
    }

    /// <summary>Adds one block's cells to a batch.</summary>
    public static void Unpack(ColumnBatch blocks, int block, ColumnBatch cells)
    {
        var first = cells.AddRows((int)blocks[ViewBlock.Count, block]);
        cells.Values(ViewCell.View)[first..].Fill(blocks[ViewBlock.View, block]);
        cells.Values(ViewCell.Period)[first..].Fill(blocks[ViewBlock.Period, block]);
        cells.Values(ViewCell.Revision)[first..].Fill(blocks[ViewBlock.Revision, block]);

        var bytes = blocks.Heap[blocks[ViewBlock.Cells, block]];
        for (var (firstColumn, hasMore) = (0, true); hasMore; firstColumn += ColumnsPerMask)
        {
            var mask = BinaryPrimitives.ReadInt32LittleEndian(bytes);
            bytes = bytes[sizeof(int)..];
            hasMore = mask < 0;
            for (mask &= int.MaxValue; mask != 0; mask &= mask - 1)
            {
                var column = Packed[firstColumn + int.TrailingZeroCount(mask)];
                bytes = bytes[NumberPacking.Read(bytes, cells.Values(column)[first..])..];
            }
        }
    }

    private static void AddBlock(
        ColumnBatch cells, int[] present, ReadOnlySpan<int> members, ColumnBatch blocks, Span<byte> bytes)
    {
        var block = blocks.AddRows();
        blocks[ViewBlock.View, block] = cells[ViewCell.View, members[0]];
        blocks[ViewBlock.Period, block] = cells[ViewCell.Period, members[0]];
        blocks[ViewBlock.Count, block] = members.Length;

        Span<long> numbers = stackalloc long[members.Length];
        var (length, mask, maskPlace, firstColumn) = (sizeof(int), 0, 0, 0);
        foreach (var index in present)
        {
            var column = Packed[index];

            ColumnBatch.Gather(cells.Values(column), members, numbers);
            if (column == ViewCell.Start)
            {
                (blocks[ViewBlock.FirstStart, block], blocks[ViewBlock.LastStart, block]) =
                    NumberPacking.Range(numbers);
            }
            else if (column == ViewCell.Revision)
            {
                blocks[ViewBlock.Revision, block] = NumberPacking.Range(numbers).Most;
            }

            if (numbers.ContainsAnyExcept(column.Unset))
            {
                for (; index >= firstColumn + ColumnsPerMask; firstColumn += ColumnsPerMask)
                {
                    BinaryPrimitives.WriteInt32LittleEndian(bytes[maskPlace..], mask | int.MinValue);
                    (mask, maskPlace, length) = (0, length, length + sizeof(int));
                }

                mask |= 1 << (index - firstColumn);
                length += NumberPacking.Write(numbers, bytes[length..]);
            }
        }

        BinaryPrimitives.WriteInt32LittleEndian(bytes[maskPlace..], mask);
        bytes.Slice(length, NumberPacking.Slack).Clear();
        blocks[ViewBlock.Cells, block] = blocks.Heap.Add(bytes[..(length + NumberPacking.Slack)]);
    }
}
