using System.Text;

namespace LiveInsight.Tests.Files;

public sealed class StreamTests
{
    private readonly Ingestion.Readers readers = ReaderHarness.Create();

    [Fact]
    public void A_stream_mixes_layouts_kinds_and_a_CSV_header()
    {
        var parcel = Decode(
            "{\"Store\": 1, \"Department\": 2, \"Weekly_Sales\": 1.5}",
            "T1,01-02-2025 10:00,Chain,North,4,5,1001.0,Snacks,Crisps,4.0,20.0,80.0,7.5,72.5,0.0,UPI",
            "{\"sku\": \"A\", \"on_hand\": 3}",
            "{\"mac\": \"aa:bb:cc:dd:ee:ff\", \"zone\": \"1\"}",
            "Date;Item;Total",
            "13/02/2025;Tea;2,50",
            "01/02/2025;Tea;2,50",
            "{broken");

        Assert.Equal([1_500_000, 72_500_000, 2_500_000], parcel.Cells(SaleLine.Amount));
        Assert.Equal([Column.Missing, EventTime.Micros(new DateTime(2025, 2, 1, 10, 0, 0))],
            parcel.Cells(EventColumns.Time).Take(2));
        Assert.Equal((1, 1), (parcel.For(StockMovement.Schema).Count, parcel.For(Sighting.Schema).Count));
        Assert.Equal(["line 6", "line 7"], parcel.Rejects.Select(reject => reject.Position));
        Assert.Contains("--date-order", parcel.Rejects[0].Reason);
    }

    [Fact]
    public void A_message_numbers_its_own_twins_unless_it_states_their_occurrence()
    {
        const string Twins =
            "{\"transaction\": 1, \"lines\": [{\"sku\": 1, \"amount\": 1}, {\"sku\": 1, \"amount\": 1}, {\"sku\": 2, "
                + "\"amount\": 1, \"occurrence\": 5}]}";

        Assert.Equal([1, 2, 5, 1, 2, 5], Decode(Twins, Twins).Cells(EventColumns.Occurrence));
    }

    [Fact]
    public void An_odd_first_message_does_not_decide_for_the_rest()
    {
        static string Sale(string type, int discount, int total) =>
            $"{{\"item\": \"A\", \"type\": \"{type}\", \"qty\": 2, \"price\": 10, \"disc\": {discount}, "
            + $"\"total\": {total}}}";

        var parcel = Decode(Sale("gift", 0, 20), Sale("refund", 10, 18));

        Assert.Equal([0, (long)SaleType.Return], parcel.Cells(SaleLine.Type));
        Assert.Equal([0, 2_000_000], parcel.Cells(SaleLine.Discount));
    }

    [Theory]
    [InlineData("time,product,amount\n", "2025-03-01,\"two\nlines\",#\r\n")]
    [InlineData("", "{\"time\": \"2025-03-01\", \"product\": \"é\", \"amount\": #}\n")]
    public void A_file_that_grows_a_byte_at_a_time_gives_each_record_once(string header, string record)
    {
        using var sandbox = new Sandbox();
        var bytes = Encoding.UTF8.GetBytes(header
            + string.Concat(Enumerable.Range(10, 4).Select(amount => record.Replace("#", $"{amount}"))));
        var amounts = new List<long>();
        FileMark? mark = null;
        for (var length = 0; length <= bytes.Length; length++)
        {
            using var file = readers.Open(sandbox.Write("growing", bytes[..length]), new ReadOptions(), growing: true);
            foreach (var part in file.Read(mark))
            {
                Assert.Empty(part.Parcel.Rejects);
                amounts.AddRange(part.Parcel.Cells(SaleLine.Amount));
                mark = part.Mark;
            }
        }

        Assert.Equal([10, 11, 12, 13], amounts.Select(amount => amount / Exact.Scale));
    }

    [Fact]
    public void Reading_goes_on_from_the_mark_of_any_part()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("large.csv",
            "time,amount\n" + string.Concat(Enumerable.Range(1, 20_000).Select(amount => $"2025-03-01,{amount}\n")));
        using var file = readers.Open(path, new ReadOptions());
        var parts = file.Read().ToList();

        Assert.Equal(parts[1].Parcel.Cells(SaleLine.Amount),
            Assert.Single(file.Read(parts[0].Mark)).Parcel.Cells(SaleLine.Amount));
        Assert.Empty(file.Read(parts[1].Mark));
    }

    private Parcel Decode(params string[] messages)
    {
        var decoder = readers.Create(new ReadOptions(), messagesStandAlone: true);
        foreach (var (index, message) in messages.Index())
        {
            decoder.Add(Encoding.UTF8.GetBytes(message), new MessagePlace(index, index + 1));
        }

        return decoder.Flush();
    }
}
