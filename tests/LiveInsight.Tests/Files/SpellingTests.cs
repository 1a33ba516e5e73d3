using System.Text;

namespace LiveInsight.Tests.Files;

public sealed class SpellingTests
{
    private const string Clean =
        "Date,Receipt,Item,Qty,Price\n2025-03-13,1,Café "
        + "crème,2,1.50\n2025-03-14,2,Müsli,1,1200.25\n2025-03-15,3,Tea,-1,2.00\n";

    private const string Lines = """
        {"time": "2025-03-13", "product": "Café crème", "quantity": 2, "unit_price": 1.50}
        {"time": "2025-03-14", "product": "Müsli", "quantity": 1, "unit_price": 1200.25}
        {"time": "2025-03-15", "product": "Tea", "quantity": -1, "unit_price": 2.00}
        """;

    private static readonly Dictionary<string, byte[]> Savings = new()
    {
        ["byte-order mark"] = [.. Encoding.UTF8.Preamble, .. Utf8(Clean)],
        ["UTF-16 with tabs"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean.Replace(',', '\t'))],
        ["UTF-16 with no mark"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows-1252"] = Page(1252, Clean),
        ["DOS code page"] = Page(850, Clean),
        ["Mac Roman"] = Page(10000, Clean),
        ["one stray byte"] = [.. Utf8(Clean[..Clean.IndexOf('ü')]), 0xFC, .. Utf8(Clean[(Clean.IndexOf('ü') + 1)..])],
        ["separate accents"] = Utf8(Clean.Replace("é", "e\u0301").Replace("è", "e\u0300").Replace(' ', '\u00A0')),
        ["CR"] = Utf8(Clean.Replace('\n', '\r')),
        ["CRLF and no last line end"] = Utf8(Clean.TrimEnd().Replace("\n", "\r\n")),
        ["semicolons and decimal commas"] =
            Utf8("sep=;\n" + Clean.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200")),
        ["pipes and spaces"] = Utf8(Clean.Replace(",", " | ")),
        ["all in quotes"] = Utf8("\"" + Clean.TrimEnd().Replace(",", "\", \"").Replace("\n", "\"\n\"") + "\""),
        ["titles and a total"] =
            Utf8("Sales report\nStore:,Harbour\nDate:,2025-03-16\n\n" + Clean + ",,,,\nTotal,,,2,1203.75\n"),
        ["a group row above the header"] = Utf8("Sale,,Product,,\n" + Clean),
        ["a row of units"] = Utf8(Clean.Replace("Price\n", "Price\n,,,pcs,$\n")),
        ["colour codes and full-width letters"] = Utf8(Clean.Replace("Café", "\e[32mＣａｆé\e[0m")),
        ["the header again"] = Utf8(Clean.Replace("2025-03-14", "\nDATE,RECEIPT,ITEM,QTY,PRICE\n2025-03-14")),
        ["a second header in another order"] =
            Utf8(Clean.Replace("2025-03-15,3,Tea,-1,2.00", "Date,Receipt,Item,Price,Qty\n2025-03-15,3,Tea,2.00,-1")),
        ["a separator after each row"] = Utf8(Clean.Replace("\n", ",\n")),
        ["an empty column before each row"] = Utf8("," + Clean.Replace("\n", "\n,")),
        ["an inch mark and a line break in quotes"] =
            Utf8(Clean.Replace("Müsli", "12\" bowl").Replace("Tea", "\"Tea,\n\"\"green\"\"\"")),
        ["JSON Lines"] = Utf8("// sales\n" + Lines + "\n\n"),
        ["JSON list, indented"] = Utf8("[\n" + Lines.Replace("}\n", "},\n").Replace(", \"", ",\n  \"") + ",\n]"),
        ["JSON on one line"] = Utf8("{\"data\": [" + Lines.Replace("}\n", "},") + "], \"page\": {\"next\": [1]}}"),
        ["JSON in UTF-16"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Lines)],
        ["JSON with numbers as text"] = Utf8(Lines.Replace("1200.25", "\"1,200.25\"").Replace("1.50", "\"1.50\"")),
        ["Python dicts"] = Utf8(Lines.Replace('"', '\'').Replace("'2025-03-14'", "datetime.date(2025, 3, 14)")
            .Replace("1.50", "Decimal('1.50'), 'gift': False, 'note': None")),
    };

    public static TheoryData<string> Names => [.. Savings.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_file_saved_another_way_reads_the_same(string name)
    {
        var inspected = await Inspected.Of(Savings[name]);

        inspected.Has(3, 1201.25m);
        Assert.Equal(("Café crème", "2025-03-13 00:00:00", 2m),
            (inspected.Sample[0].Text("product"), inspected.Total.Text("first"), inspected.Total.Number("units")));
    }

    [Theory]
    [InlineData(1250, "Żółty ser, świeży chleb, łosoś")]
    [InlineData(1251, "Молоко цельное")]
    [InlineData(932, "コーヒー豆")]
    [InlineData(949, "녹차 라떼")]
    [InlineData(936, "珍珠奶茶")]
    [InlineData(1253, "Ελληνικός καφές")]
    [InlineData(1251, "ХЛЕБ БЕЛЫЙ")]
    public async Task A_legacy_code_page_is_told_from_its_letters(int page, string name) =>
        Assert.Equal(name,
            (await Inspected.Of(Page(page, $"Date;Item;Total\n2025-01-01;{name};5\n"))).Sample[0].Text("product"));

    [Fact]
    public async Task A_curly_apostrophe_makes_no_second_product() =>
        Assert.Equal("Baker's tea",
            (await Inspected.Of("Date;Item;Total\n2025-01-01;Baker’s tea;5\n")).Sample[0].Text("product"));

    [Theory]
    [InlineData("$1,234.50", 1234.5)]
    [InlineData("1.234,50 €", 1234.5)]
    [InlineData("1\u202F234,5", 1234.5)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("Rs. 1,23,456.00", 123456)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("12.50-", -12.5)]
    [InlineData("\u221212,50", -12.5)]
    [InlineData("-$.50", -0.5)]
    [InlineData("1.25E+2", 125)]
    [InlineData("１２．５", 12.5)]
    [InlineData("0,333", 0.333)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("$ -", 0)]
    public async Task A_number_is_read_however_it_is_written(string cell, double value) =>
        (await Inspected.Of($"time;amount\n2025-01-01;{cell}\n")).Has(1, (decimal)value);

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("12,34,5")]
    [InlineData("about 5")]
    [InlineData("5k")]
    [InlineData("--5")]
    [InlineData("Infinity")]
    [InlineData("1e30")]
    [InlineData("1 2")]
    public async Task What_is_no_number_is_rejected(string cell) =>
        (await Inspected.Of($"time;amount\n2025-01-01;1.5\n2025-01-01;{cell}\n")).Has(1, 1.5m, rejected: 1);

    [Theory]
    [InlineData("2025-03-14T15:09:26.5+05:30", "2025-03-14 09:39:26 UTC")]
    [InlineData("2025-03-14 15:09:26 -0500", "2025-03-14 20:09:26 UTC")]
    [InlineData("2025/3/14 15:09", "2025-03-14 15:09:00")]
    [InlineData("14.03.25 15.09.26", "2025-03-14 15:09:26")]
    [InlineData("3/14/25 12:09 AM", "2025-03-14 00:09:00")]
    [InlineData("14/03/2025 3:09:26 p. m.", "2025-03-14 15:09:26")]
    [InlineData("March 14th, 2025 at 3pm EDT", "2025-03-14 19:00:00 UTC")]
    [InlineData("Fri Mar 14 15:09:26 CET 2025", "2025-03-14 14:09:26 UTC")]
    [InlineData("Fri Mar 14 2025 15:09:26 GMT+0100 (Central European Time)", "2025-03-14 14:09:26 UTC")]
    [InlineData("14-MAR-25", "2025-03-14 00:00:00")]
    [InlineData("14. März 2025 15:09 Uhr", "2025-03-14 15:09:00")]
    [InlineData("1er août 2025 15h09", "2025-08-01 15:09:00")]
    [InlineData("mar, 14 de enero de 2025", "2025-01-14 00:00:00")]
    [InlineData("2025年3月14日", "2025-03-14 00:00:00")]
    [InlineData("20250314", "2025-03-14 00:00:00")]
    [InlineData("20250314150926", "2025-03-14 15:09:26")]
    [InlineData("45730,5", "2025-03-14 12:00:00")]
    [InlineData("1741964966", "2025-03-14 15:09:26 UTC")]
    [InlineData("1741964966000.0", "2025-03-14 15:09:26 UTC")]
    public async Task A_time_is_read_however_it_is_written(string cell, string time) =>
        Assert.Equal(time, (await Inspected.Of($"time;amount\n{cell};1\n")).Total.Text("first"));

    [Theory]
    [InlineData("2025-03-15,3,Tea,1")]
    [InlineData("2025-03-15,3,Tea, green,1,2.00")]
    [InlineData("2025-03-15,3,\"Tea,1,2.00")]
    [InlineData("2025-02-30,3,Tea,1,2.00")]
    [InlineData("2025-03-15,,Subtotal,3,")]
    public async Task A_damaged_row_costs_only_itself(string row) =>
        (await Inspected.Of(Clean.Replace("2025-03-14", $"{row}\n2025-03-14").Replace("Tea,-1", "\"Tea\",-1")))
            .Has(3, 1201.25m, rejected: 1);

    [Theory]
    [InlineData("{\"time\": \"2025-03-15\", \"product\": \"Te")]
    [InlineData("{\"time\": \"2025-03-15\", \"items\": [{\"quantity\": 1")]
    [InlineData("{\"time\": \"2025-03-15\" \"amount\": 1}")]
    [InlineData("not a record")]
    [InlineData("{\"hello\": 1}")]
    public async Task A_damaged_JSON_line_costs_only_itself(string line) =>
        (await Inspected.Of(Lines.Replace(
            "{\"time\": \"2025-03-14", $"{line}\n{{\"time\": \"2025-03-14"))).Has(3, 1201.25m, rejected: 1);

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Page(int page, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);
}
