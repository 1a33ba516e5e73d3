using System.Globalization;
using System.Text;
using LiveInsight.Ingestion;

namespace LiveInsight.Tests.Files;

/// <summary>
/// Seeded damage to good input: every parser answers with records, rejects or a refusal, and nothing else.
/// </summary>
public sealed class FuzzTests
{
    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ";", "\t", "\n", "\r", "{", "}", "[", "]", ":", "\\", "(", ")", "-", "+", ".", "/", "%", "€",
            "\0", "\uFEFF",
        "e99", "0", "T", "Z", " ", "pm",
        "999999999999", "99999999999999999999999999999", "null", "Total", "\\ud800", "\\U0011ffff",
            "datetime.datetime(", "\"items\": [",
    ];

    private readonly Readers readers = ReaderHarness.Create();

    [Fact]
    public void Damaged_text_files_are_read_or_refused()
    {
        var random = new Random(1);
        for (var round = 0; round < 900; round++)
        {
            ReadOrRefuse(Encoding.UTF8.GetBytes(Damage(ShopExports.All[round % ShopExports.All.Length].Text, random)));
        }
    }

    [Fact]
    public async Task The_server_survives_damaged_bodies_and_files_and_accounts_for_each_record()
    {
        const string Odd =
            "transaction,time,time_zone,updated_at,status,line_id,payment,quantity,unit_price,unit_cost\n"
            + "1,2025-03-01 10:00,UTC+14,2025-03-01T10:00+13:00,paid,1,Cash: 4; Card: 5,999999,999999,999999\n"
            + "1,1971-01-01T00:00:00+14:00,UTC-12,9000-12-31,void,1,Cash,-1,9,1\n";
        var random = new Random(5);
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        for (var round = 0; round < 240; round++)
        {
            var text = Damage(round % 3 == 0 ? Odd : ShopExports.All[round % ShopExports.All.Length].Text, random);
            using var reply = await server.Http.PostAsync(
                round % 2 == 0 ? "/api/v1/sales" : "/api/v1/uploads", new StringContent(text));
            Assert.True((int)reply.StatusCode < 500, $"{text}\n{server.Log}");
        }

        var lines = (await server.Rows("/api/v1/query/sales")).Sum(row => row.Number("lines"));
        Assert.InRange(lines, 1, server.Get<IDeliveries>().Overall().Accepted);
        Assert.Equal(0, await server.StopAsync());
    }

    [Fact]
    public void Damaged_binary_files_are_read_or_refused()
    {
        var random = new Random(2);
        foreach (var good in FormatTests.Formats.Values.Select(make => make()))
        {
            for (var round = 0; round < 60; round++)
            {
                var bytes = good.ToArray();
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                ReadOrRefuse(bytes);
            }
        }
    }

    [Theory]
    [InlineData("time,product,amount\n", "2025-03-01 10:00,\"Tea, green\",1.50")]
    [InlineData("", "{\"time\": \"2025-03-01 10:00\", \"product\": \"Tea\", \"amount\": 1.50}")]
    [InlineData("", "{'time': datetime.datetime(2025, 3, 1, 10, 0), 'product': 'Tea\\xe9', 'amount': Decimal('1.50')}")]
    public void Damage_to_one_record_leaves_the_ledger_and_the_others_whole(string header, string good)
    {
        var random = new Random(3);
        var many = string.Concat(Enumerable.Repeat(good + "\n", 12));
        var decoder = readers.Create(new ReadOptions(), messagesStandAlone: true);
        decoder.Add(Encoding.UTF8.GetBytes(header), default);
        for (var round = 0; round < 400; round++)
        {
            var damaged = good[..2] + Damage(good[2..], random).ReplaceLineEndings("");
            var inFile = readers.ReadBody(Encoding.UTF8.GetBytes($"{header}{many}{damaged}\n{many}"),
                new ReadOptions { Set = new Dictionary<string, string> { ["decimal_mark"] = "point" } }, 1);
            decoder.Add(Encoding.UTF8.GetBytes(damaged), default);
            decoder.Add(Encoding.UTF8.GetBytes(good), default);
            var onStream = decoder.Flush();

            // A stray brace can make two records of one line.
            Assert.True(inFile.Count is >= 25 and <= 28
                && inFile.Cells(SaleLine.Amount).Count(amount => amount == 1_500_000) >= 24,
                $"{inFile.Count}: {damaged}");
            Assert.True(onStream.Count is >= 2 and <= 5 && onStream.Cells(SaleLine.Amount).Last() == 1_500_000,
                $"{onStream.Count}: {damaged}");
        }
    }

    [Fact]
    public void Numbers_and_times_read_back_as_written_and_survive_damage()
    {
        var random = new Random(4);
        string[] patterns =
            ["yyyy-MM-dd'T'HH:mm:ss", "d/M/yy H:mm:ss", "dddd, MMMM d, yyyy h:mm:ss tt", "dd.MM.yyyy HH.mm.ss",
            "yyyyMMddHHmmss", "dd-MMM-yy HH:mm:ss"];
        for (var round = 0; round < 10_000; round++)
        {
            var value = random.NextInt64(-10_000_000_000, 10_000_000_000) / 100m / (round % 3 == 0 ? 1000 : 1);
            var number =
                value.ToString(round % 4 < 2 ? "#,0.#####" : "0.#####;(0.#####)", CultureInfo.InvariantCulture);
            var mark = round % 2 == 0 ? DecimalMark.Point : DecimalMark.Comma;
            number = mark == DecimalMark.Point ? number : number.Replace(',', '_').Replace('.', ',').Replace('_', '.');
            string? currency = null;
            Assert.True(
                NumberText.TryRead(number, mark, out var scaled, ref currency) && scaled == Exact.From(value), number);
            NumberText.TryRead(Damage(number, random), mark, out _, ref currency);

            var time = DateTime.UnixEpoch.AddSeconds(random.Next(1_000_000_000, 2_000_000_000));
            var text = time.ToString(patterns[round % patterns.Length], CultureInfo.InvariantCulture);
            Assert.True(TimeParser.Parse(text) is { } read
                && (read.DayUnder(DayOrder.Dmy) * EventTime.MicrosPerDay) + read.Clock == EventTime.Micros(time), text);
            TimeParser.ParseClock(Damage(text, random));
        }
    }

    private static string Damage(string text, Random random)
    {
        for (var blows = random.Next(1, 4); blows > 0; blows--)
        {
            var at = random.Next(text.Length + 1);
            text = text[..at] + (random.Next(4) > 0 ? Splinters[random.Next(Splinters.Length)] : "")
                + text[Math.Min(text.Length, at + random.Next(4))..];
        }

        return text;
    }

    private void ReadOrRefuse(byte[] bytes)
    {
        IOpenFile? file = null;
        var fault = Xunit.Record.Exception(() =>
        {
            file = readers.Open(new MemoryStream(bytes), "fuzz", new ReadOptions { UsesStore = false });
            Assert.All(file.Read(), part => Assert.InRange(part.Parcel.Count, 0, bytes.Length));
        });
        file?.Dispose();

        // A refusal must come before the first record, or part of the file would have been stored.
        Assert.True(
            fault is null || (fault is RefusalException && file is null), $"{fault}\n{Encoding.UTF8.GetString(bytes)}");
    }
}
