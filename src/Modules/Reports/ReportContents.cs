using static LiveInsight.Reports.Spelling;

namespace LiveInsight.Reports;

/// <summary>Asks the same engine as the pages do, so a report and the dashboard agree.</summary>
internal sealed class ReportContents(ITrade trade, IForecasts forecasts, ISavedViews views, IQueries queries)
{
    private const int MostStores = 25;
    private const int MostItems = 10;
    private const int MostViewRows = 25;
    private const int MostViewColumns = 5;
    private const int MostSheetRows = 100_000;
    private const string OldDataNote = "Newer sales have not arrived, so this is an earlier period.";

    /// <param name="today">On the stores' clock.</param>
    public async Task<Report> GatherAsync(
        string name, ReportSettings settings, IReadOnlyList<string> stores, DateOnly today, CancellationToken cancel)
    {
        var reader = new Caller(name, stores.Count > 0 ? stores : null);
        var title = stores.Count > 0 ? $"{Words(name)} · {string.Join(", ", stores)}" : Words(name);
        if (settings.View is { } view)
        {
            return OfView(title, view, reader, today, cancel);
        }

        var isDaily = settings.Every == Frequency.Day;
        var scope =
            reader.Limit(new Query("sales") { Range = isDaily ? "yesterday" : "last-week", Compare = Baseline.Auto });
        var (period, figures) = trade.Headline(scope, cancel);
        var league = trade.Stores(scope, cancel);
        var reorder = await forecasts.ReorderAsync(
            new ReorderRequest { Where = scope.Where, List = ReorderList.ToOrder }, cancel);

        // The rows of a weekly or monthly summary are no orders.
        var hasOrders = period.Extent.Spacing < 7;
        var headline = figures.Rows.SelectMany(row => FiguresOf(figures, row, hasOrders)).ToList();
        var dates = period.First == period.Last ? Date(period.Last) : $"{Date(period.First)} to {Date(period.Last)}";
        var hasSales = figures.Rows.Any(row => Amount(figures.Cell(row, "revenue")) is not (null or 0));
        var isOld = period.Last < today.AddDays(isDaily ? -2 : -8);
        var summary = headline switch
        {
            [{ Change: null } sales, ..] => sales.Value,
            [var sales, ..] => $"{sales.Value} {Change(sales.Change)}",
            [] => "no sales",
        };
        return new Report(title, $"{title}: {summary}, {dates}", period.Words)
        {
            Figures = headline,
            Why = trade.Why(scope, cancel)?.Text ?? (hasSales ? null : "There were no sales in this period."),
            Notes = isOld ? [OldDataNote, .. period.Notes] : [.. period.Notes],
            Listings = [.. new[] { LeagueOf(league), OrdersOf(reorder) }.OfType<Listing>()],
            Sheets = [new Sheet("Headline", figures), new Sheet("Stores", league), new Sheet("Reorder", reorder)],
        };
    }

    private static IEnumerable<Figure> FiguresOf(ResultTable figures, object?[] row, bool hasOrders)
    {
        var currency = figures.Cell(row, "currency");
        (string Label, string Measure, Func<object?, string> Spell)[] wanted =
        [
            ("Sales", "revenue", cell => Money(cell, currency)),
            ("Orders", "orders", Number),
            ("Average order", "avg_order", cell => Money(cell, currency)),
            ("Gross profit", "gross_profit", cell => Money(cell, currency)),
        ];
        var coverage = Amount(figures.Cell(row, "cost_coverage"));
        string Label(string label, string measure) =>
            measure == "gross_profit" && coverage < 0.995m ? $"{label}, on {Percent(coverage)} of sales" : label;

        return wanted
            .Where(figure => figures.Cell(row, figure.Measure) is not null)
            .Where(figure => hasOrders || figure.Measure is not ("orders" or "avg_order"))
            .Select(figure => new Figure(
                Label(figure.Label, figure.Measure),
                figure.Spell(figures.Cell(row, figure.Measure)),
                Fraction(figures.Cell(row, $"{figure.Measure}_change"))));
    }

    /// <summary>One store against its target is worth a line. One store alone repeats the headline.</summary>
    private static Listing? LeagueOf(ResultTable league)
    {
        var hasTargets = league.Rows.Any(row => league.Cell(row, "target") is not null);
        Heading[] headings =
            [new("Store"), new("Sales", IsNumber: true), new("Change", IsNumber: true), new("Target", IsNumber: true)];
        string[] Line(object?[] row) =>
        [
            league.Cell(row, "store") as string ?? "No store",
            Money(league.Cell(row, "revenue"), league.Cell(row, "currency"), isExact: false),
            Change(Fraction(league.Cell(row, "revenue_change"))),
            Money(league.Cell(row, "target"), league.Cell(row, "currency"), isExact: false),
        ];

        var columns = hasTargets ? 4 : 3;
        return league.Rows.Count > 1 || hasTargets
            ? Shortened("Stores", headings[..columns], [.. league.Rows.Select(row => Line(row)[..columns])], MostStores)
            : null;
    }

    private static Listing? OrdersOf(ResultTable reorder)
    {
        string Item(object?[] row) => string.Join(" · ", new[]
        {
            reorder.Cell(row, "product") ?? reorder.Cell(row, "sku"), reorder.Cell(row, "store"),
        }.OfType<string>());

        return reorder.Rows.Count == 0 ? null : Shortened(
            "What to reorder",
            [new("Item"), new("In stock", IsNumber: true), new("Order", IsNumber: true)],
            [.. reorder.Rows.Select(row =>
                new[] { Item(row), Number(reorder.Cell(row, "on_hand")), Number(reorder.Cell(row, "order")) })],
            MostItems);
    }

    private static Listing Shortened(string title, Heading[] headings, List<string[]> rows, int most) =>
        new(title, headings, [.. rows.Take(most)], Math.Max(0, rows.Count - most));

    private static string CellOf(string column, object? cell) => cell switch
    {
        null => None,
        DateTimeOffset { TimeOfDay.Ticks: 0 } day => Date(DateOnly.FromDateTime(day.DateTime)),
        DateTimeOffset time => FormattableString.Invariant($"{time:d MMM yyyy HH:mm}"),
        string or bool => ResultFormats.Text(cell),
        _ when column.EndsWith("_change", StringComparison.Ordinal) => Change(Fraction(cell)),
        _ when column.Split('_').Any(word => word is "rate" or "margin" or "coverage" or "share" or "conversion") =>
            Percent(cell),
        _ => Number(cell),
    };

    private Report OfView(string title, string name, Caller reader, DateOnly today, CancellationToken cancel)
    {
        var view = views.Find(name)
            ?? throw new RefusalException(
                $"The saved view '{name}' is gone. Save it again, or choose another for this report.");
        var table = queries.Run(reader.Limit(view.ToQuery()) with { MaxRows = MostSheetRows }, cancel);
        var shown = table.Columns.Where(column => !column.EndsWith("_before", StringComparison.Ordinal))
            .Take(MostViewColumns).ToList();
        var listing = Shortened(
            view.Name,
            [.. shown.Select(column =>
                new Heading(Words(column), table.Rows.Any(row => Amount(table.Cell(row, column)) is not null)))],
            [.. table.Rows.Select(row => shown.Select(column => CellOf(column, table.Cell(row, column))).ToArray())],
            MostViewRows);
        return new Report(title, $"{title}, {Date(today)}", $"As of {Date(today)}")
        {
            Why = table.Rows.Count == 0 ? "Nothing matches this view." : null,
            Listings = table.Rows.Count == 0 ? [] : [listing],
            Sheets = [new Sheet("View", table)],
        };
    }
}
