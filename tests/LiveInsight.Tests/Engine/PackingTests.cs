using LiveInsight.Views;

namespace LiveInsight.Tests.Engine;

public sealed class PackingTests
{
    [Fact]
    public void Any_numbers_come_back_as_they_were_packed()
    {
        var random = new Random(1);
        var bytes = new byte[NumberPacking.LongestFor(BlockPacker.MostCells) + NumberPacking.Slack];
        for (var round = 0; round < 5000; round++)
        {
            long Any() => random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
            var (origin, step, bits) = (Any(), Any(), random.Next(64));
            long[] numbers =
            [
                .. Enumerable.Range(0, random.Next(1, BlockPacker.MostCells + 1)).Select(_ => random.Next(200) switch
                {
                    0 => long.MinValue,
                    1 => long.MaxValue,
                    _ => origin + (step * (random.NextInt64() >> bits)),
                }),
            ];

            if (round % 3 == 0)
            {
                numbers =
                    random.GetItems(numbers.AsSpan(0, Math.Min(numbers.Length, random.Next(1, 40))), numbers.Length);
            }

            var length = NumberPacking.Write(numbers, bytes);
            var read = new long[numbers.Length];
            Assert.Equal(length, NumberPacking.Read(bytes, read));
            Assert.True(
                numbers.SequenceEqual(read) && length <= NumberPacking.LongestFor(numbers.Length), $"round {round}");
        }
    }

    /// <summary>Stored data holds these bytes, so they may never change.</summary>
    [Fact]
    public void A_block_is_packed_as_the_format_says()
    {
        var (cells, blocks) = (new ColumnBatch(ViewCell.Schema), new ColumnBatch(ViewBlock.Schema));
        cells.AddRows(8);
        cells.Values(ViewCell.Start).Fill(60);
        cells.Values(ViewCell.Dimensions[0])[..2].Fill(1L << 60);
        cells.Values(ViewCell.Sums[0]).Fill(1_000_000);
        (cells[ViewCell.Sums[0], 1], cells[ViewCell.Sums[0], 2]) = (1_050_000, 1_010_000);

        BlockPacker.Pack(cells, blocks);

        const string Zero = "0000000000000000";
        string[] parts =
        [
            "09020000",
            "00" + "3C00000000000000",
            "FF02" + "01" + Zero + "0000000000000010" + "01" + "01" + Zero + "0100000000000000" + "FC",
            "03" + "40420F0000000000" + "1027000000000000" + "680000",
            Zero,
        ];
        Assert.Equal(string.Concat(parts), Convert.ToHexString(blocks.Heap[blocks[ViewBlock.Cells, 0]]));
    }
}
