using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Tests.Files;

public sealed class UnknownTableTests
{
    public static TheoryData<string> Names => [.. UnknownExports.Read.Select(export => export.Name)];

    public static TheoryData<string> Causes => [.. UnknownExports.InDoubt.Select(export => export.Cause)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_table_is_read_with_no_options(string name)
    {
        var export = UnknownExports.Read.Single(each => each.Name == name);

        var inspected = await Inspected.Of(export.Text);

        var mapping = inspected.Report.GetProperty("tables")[0].GetProperty("mapping").EnumerateArray()
            .ToDictionary(entry => entry.Text("field")!, entry => entry.Text("column"));
        var fields = export.Mapping.Split("; ").Select(pair => pair.Split('=')[0]);
        Assert.Equal(export.Revenue, inspected.Total.Number("revenue"));
        Assert.Equal(export.Mapping,
            string.Join("; ", fields.Select(field => $"{field}={mapping.GetValueOrDefault(field)}")));
    }

    [Theory]
    [MemberData(nameof(Causes))]
    public async Task Each_answer_to_a_doubt_settles_it_and_gives_the_revenue_that_the_refusal_showed(string cause)
    {
        var (text, _, revenues) = UnknownExports.InDoubt.Single(each => each.Cause == cause);

        var refused = await Inspected.Of(text);

        var question = Assert.Single(refused.Report.GetProperty("questions").EnumerateArray());
        Assert.Contains(cause, question.Text("text"));
        Assert.DoesNotContain("--", question.Text("text"));
        var given = new List<decimal>();
        foreach (var answer in question.GetProperty("answers").EnumerateArray())
        {
            given.Add((await Inspected.Of(text, OptionsOf(answer))).Total.Number("revenue"));
            Assert.Equal(given[^1], answer.GetProperty("totals")[0].Number("revenue"));
            Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"(revenue {given[^1]:N2}"), refused.Refusal);
        }

        Assert.Equal(revenues, given);
    }

    [Fact]
    public async Task All_doubts_come_at_once()
    {
        const string Text = "Date,Status,Item,Qty,Price,Discount\n01/02/2025,Layby,A,1,40,10\n03/02/2025,Paid,B,2,30,5";

        var questions = (await Inspected.Of(Text)).Report.GetProperty("questions").EnumerateArray().ToList();

        Assert.Equal(3, questions.Count);
        var lastAnswers = questions.SelectMany(question =>
            OptionsOf(question.GetProperty("answers").EnumerateArray().Last()));
        (await Inspected.Of(Text, [.. lastAnswers])).Has(2, 93);
    }

    [Theory]
    [InlineData("Date,Subtotal,Tax,Total\n2025-06-02,30,2.40,32.40\n2025-06-03,20,1.60,21.60", "amount=Subtotal",
        "before tax", 50)]
    [InlineData("Date,Gross,Fee,Net\n2025-06-02,30,1.17,28.83\n2025-06-03,20,0.88,19.12", "amount=Net", "after 'Fee'",
        47.95)]
    [InlineData(
        "Order,Date,Item,Total\n1,2025-06-02,A,30\n1,2025-06-02,B,30\n1,2025-06-02,C,30\n2,2025-06-02,A,9\n2,2025-06-02,D,9",
        "amount=Total", "whole order", 108)]
    public async Task A_mapping_that_the_table_contradicts_is_asked_about_once(string text, string map, string cause,
        double asStated)
    {
        Assert.Contains(cause, (await Inspected.Of(text, "--map", map)).Refusal);
        Assert.Equal((decimal)asStated,
            (await Inspected.Of(text, "--map", map, "--set", "amount_is=billed")).Total.Number("revenue"));
    }

    /// <summary>
    /// Whichever columns a till writes, under whichever names and in whichever order, its table is read right or
    /// refused.
    /// </summary>
    [Fact]
    public void A_shops_books_are_never_misread()
    {
        var (random, readers, read) = (new Random(15), ReaderHarness.Create(), 0);
        for (var round = 0; round < 150; round++)
        {
            var (text, billed) = RandomBooks.Export(random);
            using var file = readers.Examine(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "books",
                new ReadOptions());
            if (file.Refusal is null)
            {
                var tally = new Ingestion.Tally(DateTimeOffset.MaxValue.AddYears(-1));
                file.Read().ToList().ForEach(part => tally.Add(part.Parcel));
                var totals = tally.Totals();
                Assert.True(billed == (decimal)totals.Columns.Zip(totals.Rows[0])
                    .Single(cell => cell.First == "revenue").Second!, $"{billed}\n{text}");
                read++;
            }
        }

        Assert.InRange(read, 128, 150);
    }

    private static string[] OptionsOf(JsonElement answer) =>
    [
        .. ((string[])["map", "set"]).SelectMany(option =>
            answer.GetProperty(option).EnumerateObject()
                .SelectMany(pair => (string[])[$"--{option}", $"{pair.Name}={pair.Value}"])),
    ];
}
