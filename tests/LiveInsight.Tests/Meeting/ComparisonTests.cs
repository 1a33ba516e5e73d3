using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using static System.FormattableString;

namespace LiveInsight.Tests.Meeting;

[Collection(nameof(SmallChain))]
public sealed class ComparisonTests(SmallChain chain)
{
    [Theory]
    [InlineData("range=today", "Wed 19 Mar 2025 against last year, Wed 20 Mar 2024, both up to 10:01")]
    [InlineData("range=yesterday&compare=previous", "Tue 18 Mar 2025 against the period before, Tue 11 Mar 2025")]
    [InlineData("range=last-week", "10 to 16 Mar 2025 against last year, 11 to 17 Mar 2024")]
    [InlineData("range=month-to-date&compare=previous",
        "1 to 19 Mar 2025 against the period before, 1 to 19 Feb 2025, both up to 10:01")]
    [InlineData("range=last-month", "1 to 28 Feb 2025 against last year, 1 to 29 Feb 2024")]
    [InlineData("range=year-to-date", "1 Jan to 19 Mar 2025 against last year, 3 Jan to 20 Mar 2024, both up to 10:01")]
    [InlineData("from=2024-06-03&to=2024-06-10", "3 to 9 Jun 2024 against the period before, 27 May to 2 Jun 2024")]
    [InlineData("range=all", "1 Jan 2024 to 19 Mar 2025")]
    public async Task A_period_meets_last_year_where_the_data_has_it(string words, string expected) =>
        Assert.Equal(expected, (await chain.Server.Json($"/api/v1/comparison/sales?compare=auto&{words}"))
            .Text("words"));

    [Fact]
    public async Task The_command_line_gives_the_rows_of_the_API_and_names_the_stores_left_out()
    {
        var outcome = await chain.Sandbox.Run(
            "query", "sales", "--range", "last-week", "--compare", "last-year", "--like-for-like", "--by", "store",
            "--measures", "revenue", "--order", "revenue_change", "--format", "csv");

        const string Rows =
            "store,currency,revenue,revenue_before,revenue_change\nHill,GBP,191,210,-0.090476\nHarbour,GBP,210,350,-0.4\n";
        Assert.Equal(Rows, outcome.Out);
        Assert.Contains("leaves out Mill (closed), Quay (new).", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(Rows, await chain.Server.Http.GetStringAsync(
            "/api/v1/query/sales?range=last-week&compare=last-year&like_for_like=true&by=store&measures=revenue&order=revenue_change&format=csv"));
    }

    [Fact]
    public async Task Each_window_meets_its_own_earlier_one_and_the_last_is_cut_alike()
    {
        var months = await chain.Server.Rows(
            "/api/v1/query/sales?window=month&compare=last-year&measures=revenue&where=store=Harbour");
        Assert.All(months[..12], month => Assert.Null(month.Optional("revenue_before")));
        Assert.Equal([(1550, 1550), (1400, 1450), (550, 930)], months[12..].Select(Both));

        var days = await chain.Server.Rows(
            "/api/v1/query/sales?range=week-to-date&window=day&compare=previous&measures=revenue");
        Assert.Equal([(70, 70), (70, 70), (30, 30)], days.Select(Both));
        Assert.StartsWith("2025-03-12T", days[^1].Text("window_start_before"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--compare last-year", "All time has nothing before it")]
    [InlineData("--range lastweek", "last-week")]
    [InlineData("--range today --from 2025-03-01", "Give one or the other")]
    [InlineData("--range today --compare yesterday", "previous")]
    [InlineData("--from 0001-01-01 --compare previous", "between the years")]
    public async Task A_question_that_has_no_answer_says_why(string words, string mend)
    {
        var outcome = await chain.Sandbox.Run(["query", "sales", .. words.Split(' ')]);
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(mend, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Five_weekly_reports_meet_four_per_week_and_an_old_export_opens_on_its_last_week()
    {
        using var sandbox = new Sandbox();
        var fridays = Enumerable.Range(0, 17).Select(week => new DateOnly(2012, 7, 6).AddDays(7 * week));
        await Load(sandbox,
            fridays.SelectMany(day => new[] { (day, "1", day.Month == 8 ? 102 : 100), (day, "2", 100) }));
        await using var server = await sandbox.Serve();

        var august = (await server.Rows(
            "/api/v1/query/sales?from=2012-08&to=2012-09&compare=previous&measures=revenue,avg_line")).Single();
        Assert.Equal((1010, 800), Both(august));
        Assert.Equal((0.01m, 0.01m), (august.Number("revenue_change"), august.Number("avg_line_change")));
        Assert.Equal((5, 4), (august.Number("weeks"), august.Number("weeks_before")));
        Assert.Equal(
            "Up 10.00 on the period before, taken as 5 weeks too. Store 1 is 10.00 of that.",
            (await server.Json("/api/v1/trade/why?from=2012-08&to=2012-09")).Text("text"));
        Assert.StartsWith("22 to 28 Oct 2012", (await server.Json("/api/v1/comparison/sales?range=auto")).Text("words"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Presets_follow_the_retail_calendar_and_a_store_that_has_gone_quiet_is_no_fall()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(new(2025, 4, 9, 6, 0, 0, TimeSpan.Zero)) };
        sandbox.Configure("calendar: { fiscal: 4-5-4 }");
        var days = new DateSpan(new(2025, 1, 1), new(2025, 4, 8)).Days();
        await Load(sandbox, days.SelectMany(day => new[] { (day, "North", 10), (day, "South", 10) })
            .Where(sale => sale.Item2 == "North" || sale.day <= new DateOnly(2025, 4, 2)));

        var week = await sandbox.Run("query", "sales", "--range", "last-week", "--compare", "previous", "--measures",
            "revenue", "--format", "csv");
        Assert.Equal("revenue,revenue_before,revenue_change\n110,110,0\n", week.Out);
        Assert.Contains("30 Mar to 5 Apr 2025", week.Error, StringComparison.Ordinal);
        Assert.Contains("No sales have arrived from South since Wed 2 Apr.", week.Error, StringComparison.Ordinal);

        var period = await sandbox.Rows(
            "query", "sales", "--range", "last-month", "--compare", "previous", "--where", "store=North");
        Assert.Equal(((350, 280), 0), (Both(period.Single()), period.Single().Number("revenue_change")));

        var today = await sandbox.Run(
            "query", "sales", "--range", "today", "--compare", "auto", "--measures", "revenue", "--format", "csv");
        Assert.Equal("revenue\n0\n", today.Out);
        Assert.Contains("Nothing has arrived for this period", today.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_busy_store_that_falls_silent_in_the_day_is_compared_up_to_then_and_a_quiet_one_is_not()
    {
        using var sandbox = new Sandbox { Clock = new FakeTimeProvider(new(2025, 4, 9, 15, 35, 0, TimeSpan.Zero)) };
        (string Store, int MinutesApart, DateTime End)[] stores =
        [
            ("Open", 6, new(2025, 4, 9, 15, 31, 0)), ("Busy", 6, new(2025, 4, 9, 10, 31, 0)),
            ("Quiet", 60, new(2025, 4, 9, 10, 31, 0)),
        ];
        var sales =
            from day in new DateSpan(new(2025, 3, 5), new(2025, 4, 9)).Days()
            from store in stores
            from sale in Enumerable.Range(0, 480 / store.MinutesApart)
            let time = day.ToDateTime(new(9, 0)).AddMinutes(sale * store.MinutesApart)
            where time < store.End
            select Invariant($"{time:s},{store.Store},1\n");
        await sandbox.Json("ingest", sandbox.Write("sales.csv", "time,store,amount\n" + string.Concat(sales)));
        await using var server = await sandbox.Serve();
        const string Today = "sales?range=today&compare=previous&by=store&measures=revenue";
        async Task<string> NotesAfter(string time, string store)
        {
            await server.Post("/api/v1/sales", $"time,store,amount\n{time},{store},1\n", "text/csv");
            var period = await server.Json($"/api/v1/comparison/{Today}");
            return $"{period.Text("cut_at")} {string.Concat(period.GetProperty("notes").EnumerateArray())}";
        }

        Assert.Equal([(66, 66), (16, 16), (2, 7)], (await server.Rows($"/api/v1/query/{Today}")).Select(Both));

        // What is known of the data's end follows each sale at once.
        Assert.Equal(
            "15:31:00 No sales have arrived from Busy since Wed 9 Apr, 10:30. It is compared up to then.",
            await NotesAfter("2025-04-09T15:29", "Open"));
        Assert.Equal("15:31:00 ", await NotesAfter("2025-04-09T15:28", "Busy"));
        Assert.Equal("15:34:00 ", await NotesAfter("2025-04-09T15:33", "Open"));
        await NotesAfter("2025-01-01T12:00", "Open");
        var data = (await server.Json($"/api/v1/comparison/{Today}")).GetProperty("data");
        Assert.Equal("2025-01-01", data.Text("first"));
    }

    [Theory]
    [InlineData(1, 16, "10 to 16 Mar 2025")]
    [InlineData(1, 12, "3 to 9 Mar 2025")]
    [InlineData(10, 16, "3 to 9 Mar 2025")]
    public async Task An_exports_last_day_is_whole_unless_more_is_missing_than_chance_explains(
        int salesAnHour, int lastHour, string lastWeek)
    {
        using var sandbox = new Sandbox();
        var sales =
            from day in new DateSpan(new(2025, 3, 3), new(2025, 3, 16)).Days()
            from hour in Enumerable.Range(9, 9)
            where day.Day < 16 || hour <= lastHour
            select string.Concat(Enumerable.Repeat(Invariant($"{day:O}T{hour:00}:00,1\n"), salesAnHour));
        await sandbox.Json("ingest", sandbox.Write("sales.csv", "time,amount\n" + string.Concat(sales)));

        var week = await sandbox.Run("query", "sales", "--range", "last-week");
        Assert.Contains(lastWeek, week.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Baskets_are_those_of_the_key_figures_unless_a_store_is_named()
    {
        var why = await chain.Server.Json("/api/v1/trade/why?range=last-week&where=store=Harbour");
        Assert.Equal(
            "Down 140 GBP on last year: fewer baskets, at a higher spend. Bakery is 140 GBP of that, mostly Croissant.",
            why.Text("text"));
    }

    [Fact]
    public async Task A_store_that_misses_odd_days_is_like_for_like_and_no_day_is_in_both_years()
    {
        using var sandbox = new Sandbox();
        var days = new DateSpan(new(2019, 1, 1), new(2020, 12, 30)).Days().ToList();
        await Load(sandbox, days.Select(day => (day, "Daily", 10))
            .Concat(days.Where((_, index) => index % 3 == 1).Select(day => (day, "Sparse", 1))));

        var year = await sandbox.Run(
            "query", "sales", "--range", "year-to-date", "--compare", "last-year", "--like-for-like", "--by", "store",
            "--measures", "revenue", "--order", "revenue", "--format", "csv");

        Assert.Contains("1 Jan to 30 Dec 2019", year.Error, StringComparison.Ordinal);
        Assert.Contains("Daily,3650,3640,", year.Out, StringComparison.Ordinal);
        Assert.Contains("Sparse,121,121,", year.Out, StringComparison.Ordinal);
    }

    private static (decimal Now, decimal Before) Both(JsonElement row) =>
        (row.Number("revenue"), row.Number("revenue_before"));

    private static Task<JsonElement> Load(
        Sandbox sandbox, IEnumerable<(DateOnly Day, string Store, int Amount)> sales) => sandbox.Json(
        "ingest",
        sandbox.Write("sales.csv", "time,store,amount\n" + string.Concat(
            sales.Select(sale => Invariant($"{sale.Day:O},{sale.Store},{sale.Amount}\n")))));
}

internal static class OptionalNumbers
{
    public static decimal? Optional(this JsonElement row, string name) =>
        row.GetProperty(name).ValueKind == JsonValueKind.Null ? null : row.Number(name);
}
