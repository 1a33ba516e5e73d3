using System.Text;
using Avro.File;

namespace LiveInsight.Tests.Files;

public sealed class FormatTests
{
    internal static readonly Dictionary<string, Func<byte[]>> Formats = new()
    {
        ["gzip"] = () => Samples.Gzip(Encoding.UTF8.GetBytes(Samples.Csv)),
        ["zip"] = () =>
            Samples.Zip(("out/sales.csv", Samples.Csv), ("README.txt", "Hello"), ("__MACOSX/out/._sales.csv", "\0\0")),
        ["xlsx"] = Samples.Workbook,
        ["Parquet"] = () => Samples.Parquet(),
        ["nested Parquet"] = () => Samples.Parquet(nested: true),
        ["Avro"] = () => Samples.Avro(Codec.Type.Null),
        ["deflated Avro"] = () => Samples.Avro(Codec.Type.Deflate),
    };

    public static TheoryData<string> Names => [.. Formats.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_format_gives_the_same_sales_and_is_refused_when_cut_short(string name)
    {
        var bytes = Formats[name]();

        var inspected = await Inspected.Of(bytes);

        inspected.Has(2, 9.75m);
        Assert.Equal([("2025-03-01 10:00:00", "007"), ("2025-03-02 11:30:00", "8")],
            inspected.Sample.Select(row => (row.Text("time"), row.Text("sku"))));
        Assert.Contains("cut short", (await Inspected.Of(bytes[..^12])).Refusal);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Dear customer\nThank you\n", "no table")]
    [InlineData("<html><table>a,b</table></html>", "not CSV")]
    [InlineData("[{\"time\": \"2025-01-01\", \"amount\": 1},", "cut short")]
    [InlineData("colour,shape\nred,round\n", "--map amount=")]
    public async Task What_holds_no_records_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, (await Inspected.Of(text)).Refusal);

    [Fact]
    public async Task Input_past_a_limit_is_refused_and_names_the_setting()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure(
            "limits:\n  line_length: 1000\n  field_length: 50\n  columns: 10\n  json_depth: 5\n  unpacked_mb: 2\n  "
                + "block_mb: 1\n");
        Task<Inspected> Inspect(string text) => Inspected.Of(sandbox, Encoding.UTF8.GetBytes(text));
        async Task Rejects(string text, string setting)
        {
            var inspected = await Inspect(text);
            inspected.Has(2, 9.75m, rejected: 1);
            Assert.Contains(setting, inspected.Report.GetProperty("rejects")[0].Text("reason"));
        }

        const string Json = "{\"time\": \"2025-03-01\", \"amount\": 4.875}\n";
        await Rejects(Samples.Csv.Replace("5.50\n", $"5.50\n{new string('x', 200_000)}\n"), "limits.line_length");
        await Rejects(Samples.Csv + $"2025-03-01,{new string('x', 51)},1,1\n", "limits.field_length");
        await Rejects(Json + $"{{\"note\": \"{new string('x', 200_000)}\"}}\n" + Json, "limits.line_length");
        await Rejects(Json + "{\"a\":{\"a\":{\"a\":{\"a\":{\"a\":{\"a\":1}}}}}}\n" + Json, "limits.json_depth");
        Assert.Contains("limits.line_length", (await Inspect(new string('x', 5_000))).Refusal);
        Assert.Contains("limits.columns", (await Inspect("time,amount,a,b,c,d,e,f,g,h,i,j\n")).Refusal);
        Assert.Contains("limits.unpacked_mb", (await Inspected.Of(sandbox, Samples.Gzip(new byte[3 << 20]))).Refusal);
        Assert.Contains("limits.unpacked_mb",
            (await Inspected.Of(sandbox, Samples.Zip(("a.csv", new string('x', 3 << 20))))).Refusal);
        Assert.Contains("limits.block_mb",
            (await Inspected.Of(sandbox,
                Samples.Zip(("xl/workbook.xml", ""), ("xl/sharedStrings.xml", new string('x', 3 << 19))))).Refusal);
    }

    [Fact]
    public async Task An_archive_too_large_for_memory_reads_whole() =>
        (await Inspected.Of(Samples.Zip(("a.csv", Samples.Csv),
            ("b.csv", Samples.Csv
                + string.Concat(Enumerable.Repeat("2025-03-03 10:00,a-rather-long-product-code,1,1\n", 25_000))))))
            .Has(25_004, 25_019.50m);
}
