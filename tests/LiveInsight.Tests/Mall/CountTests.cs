using System.Net.Http.Json;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Mall;

public sealed class CountTests
{
    private static readonly DateTimeOffset Noon = new(2025, 3, 5, 12, 5, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Counts_replace_correct_their_drift_and_leave_silence_out_of_conversion(StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        sandbox.Clock = new FakeTimeProvider(Noon);
        await using var server = await sandbox.Serve();

        // A fifth of the exits are missed. On the 4th the side door is silent, and after 10:00 both are.
        const string Counts = """
            time,store,door,in,out
            2025-03-03 09:00,Quay,Front,30,8
            2025-03-03 10:00,Quay,Front,99,16
            2025-03-03 11:00,Quay,Front,0,16
            2025-03-03 10:00,Quay,Side,5,0
            2025-03-04 09:00,Quay,Front,10,8
            """;
        await Post(server, "counts", Counts);
        Assert.Equal(5, (await Post(server, "counts", Counts)).Duplicates);

        // The latest figures stand, also where they return to earlier ones.
        const string Correction = "time,venue,door,in,out\n2025-03-03 10:00,quay,front,15,16";
        await Post(server, "counts", Correction);
        Assert.Equal(4, (await Post(server, "counts", Counts)).Duplicates);
        Assert.Equal(["144"], await server.Lines("traffic?measures=entries"));
        Assert.Equal(1, (await Post(server, "counts", Correction)).Accepted);
        Assert.Equal(1, (await Post(server, "counts", Correction)).Duplicates);
        await Post(server, "sales", """
            transaction,time,store,amount
            1,2025-03-03 10:10,Quay,2
            2,2025-03-04 09:30,Quay,3
            3,2025-03-04 15:00,Quay,4
            """);

        Assert.Equal(["Front 55 48", "Side 5 0"], await server.Lines("traffic?by=door&measures=entries,exits"));
        Assert.Equal(
            ["9 30 10 20", "10 20 20 20", "11 0 10 20"],
            await server.Lines("traffic?by=hour&to=2025-03-04&measures=entries,people,peak_occupancy"));
        Assert.Equal(["Monday 50 1", "Tuesday 10 0.5"],
            await server.Lines("traffic?by=weekday&measures=entries,counter_coverage"));
        Assert.Equal(["Quay 60 2 5"], await server.Lines("conversion?measures=visitors,transactions,revenue"));
        Assert.Equal(["- -"], await server.Lines("traffic?from=2025-03-05&measures=entries,exits"));
        Assert.Empty(await server.Lines("occupancy?by=venue"));

        // Today is not over, so its exits are scaled as those of the days before were.
        await Post(server, "counts", "time,store,door,in,out\n2025-03-05 11:00,Quay,Front,40,16");
        Assert.Equal(["Quay 20"], await server.Lines("occupancy?by=venue&measures=occupancy"));
    }

    [Fact]
    public async Task Recognises_counters_exports_and_nothing_else()
    {
        (string Text, string Mapped)[] tables =
        [
            ("Timestamp,Store,Door,In,Out,Total\n2025-03-03 10:00,A,Front,4,3,7", "A Front 4 3"),
            ("Interval start,Interval stop,Camera serial number,Counter name,Pedestrians coming "
                + "in,Pedestrians going out\n"
                + "2025-03-03 10:00:00,2025-03-03 10:15:00,00408CAC512B,Exit 1,5,6", "- Exit 1 5 6"),
            ("Datum;Uhrzeit;Filiale;Eintritte;Austritte\n23.03.2025;10:00;B;1.200;1.100\n23.03.2025;11:00;B;1.000.000;0",
                "B - 1001200 1100"),
            ("Date,Site,Footfall\n2025-03-03,C,250", "C - 250 -"),
            ("Date,Location,Spot,Visitors In\n2025-03-03,D,up,1\n2025-03-03,D,down,2", "D down 2 -|D up 1 -"),
            ("time,store,door,in,out\n2025-03-03 10:00:07,E,x,1,0\n2025-03-03 10:00:07,E,x,1,0", "E x 2 0"),
            ("Time,Store,Direction,Count\n2025-03-03 10:00,G,In,9\n2025-03-03 10:00,G,OUT,7", "G - 9 7"),
            ("Time,Store,Event\n2025-03-03 10:00,H,enter\n2025-03-03 10:00,H,enter\n2025-03-03 10:01,H,exit",
                "H - 2 1"),
            ("Period,\"March 3, 2025 -> March 4, 2025\"\n,\nTime,Pier Counter\n2025-03-03 00:00,31",
                "- Pier Counter 31 -"),
            ("Time,Pier,Pier IN,Pier OUT,Pier Cyclist IN,Pier Cyclist OUT\n2025-03-03 10:00,9,5,4,1,1", "- Pier 5 4"),
            ("Time,Store,Cumulative In\n2025-03-03 10:00,I,700\n2025-03-03 11:00,I,740", "I - 40 -"),
        ];
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        foreach (var (index, (text, _)) in tables.Index())
        {
            await sandbox.Json("ingest", sandbox.Write($"counts-{index}.csv", text));
        }

        await sandbox.Json("ingest", sandbox.Write("takings.csv", "Date,Store,Visitors,Sales\n2025-03-03,F,80,412.50"));
        Assert.Equal(
            tables.SelectMany(table => table.Mapped.Split('|')).Order(),
            (await server.Lines("traffic?by=venue,door&measures=entries,exits")).Order());
        Assert.Equal(412.5m, Assert.Single(await server.Rows("/api/v1/query/sales")).Number("revenue"));

        string[] others =
        [
            "Date,Cash,Cash In,Cash Out\n2025-03-03,5,9,4", "Date,Direction,Amount\n2025-03-03,out,4.50",
            "Date,Front door In,Front door Out,Side door In,Side door Out\n2025-03-03,1,2,3,4",
        ];
        var before = await server.Lines("traffic?measures=entries,exits");
        foreach (var (index, text) in others.Index())
        {
            await sandbox.Run("ingest", sandbox.Write($"other-{index}.csv", text));
        }

        var blank = "Time,Store,Direction,Count\n2025-03-03 10:00,G,In,9\n2025-03-03 10:00,G,,70";
        Assert.Equal(1, (await sandbox.Json("ingest", sandbox.Write("blank.csv", blank))).AsLedger().Rejected);
        Assert.Equal(before, await server.Lines("traffic?measures=entries,exits"));
    }

    [Fact]
    public async Task Running_totals_are_asked_about_once_and_read_across_files_resets_and_typing_errors()
    {
        using var sandbox = new Sandbox();
        string File(string name, int firstDay, params int[] totals) => sandbox.Write(
            name, "Date,Gate,Count\n"
                + string.Join('\n', totals.Select((total, day) => $"2025-03-{firstDay + day},A,{total}")));

        var later = File("later.csv", 14, 9040, 9050, 9060, 9070, 9080);
        Assert.Contains("--set count_is=running_total", (await sandbox.Run("ingest", later)).Error);
        await sandbox.Json("ingest", later, "--set", "count_is=running_total");
        await sandbox.Json("ingest", File("earlier.csv", 10, 9000, 9010, 902, 9030));
        await sandbox.Json("ingest", File("last.csv", 19, 6, 11, 500_000, 500_007));

        Assert.Equal(
            ["11 10", "13 20", "14 10", "15 10", "16 10", "17 10", "18 10", "19 6", "20 5", "22 7"],
            (await sandbox.Rows("query", "traffic", "--window", "day", "--measures", "entries"))
                .Select(row => $"{row.Text("window_start")![8..10]} {row.Number("entries")}"));
    }

    [Fact]
    public async Task Todays_entries_are_compared_only_as_far_as_the_counter_has_reported()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon) };
        await using var server = await sandbox.Serve();
        await server.See(new Seen(Noon.AddMinutes(-10), "phone", "Hall") { Venue = "Arcade" }.For(10));
        var hours = Enumerable.Range(-8 * 24, 8 * 24).Select(hour => Noon.AddHours(hour).AddMinutes(-5));
        var rows = hours.Select(start => $"{start:yyyy-MM-dd HH:mm},Arcade,10");
        await Post(server, "counts", $"time,venue,in\n{string.Join('\n', rows)}");

        var today = (await server.Rows("/api/v1/query/traffic?range=today&compare=previous&measures=entries"))[0];

        Assert.Equal((120, 120), (today.Number("entries"), today.Number("entries_before")));
    }

    [Fact]
    public async Task Head_counts_calibrate_people_and_their_live_value()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(Noon) };
        await using var server = await sandbox.Serve();
        await server.See(Enumerable.Range(0, 10).SelectMany(phone =>
            new Seen(Noon.AddMinutes(-65), $"phone {phone}", "Hall") { Venue = "Arcade" }.For(65)));
        const string People = "traffic?from=2025-03-05T11:00&to=2025-03-05T12:00&measures=people";
        Assert.Equal(["10"], await server.Lines(People));

        await Post(server, "counts", "time,venue,head_count\n2025-03-05 11:10,Arcade,14\n2025-03-05 11:40,Arcade,16");
        Assert.Equal(["Arcade head counts 1.5 2 2"], await server.Lines("calibration?measures=factor,error,samples"));
        Assert.Equal(["15"], await server.Lines(People));
        Assert.Equal(["Arcade 15"], await server.Lines("occupancy?by=venue&measures=occupancy"));
    }

    private static async Task<Ledger> Post(TestServer server, string kind, string csv)
    {
        using var body = new StringContent(csv, null, "text/csv");
        using var reply = await server.Http.PostAsync($"/api/v1/{kind}", body);
        var ledger = await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Ledger>(ResultFormats.Json);
        Assert.Equal(0, ledger.Rejected);
        return ledger;
    }
}
