using static LiveInsight.Reports.Spelling;

namespace LiveInsight.Reports;

/// <summary>Asks the same engine as the pages do, so a report and the dashboard agree.</summary>
internal sealed class TradeReport(ITrade trade, IForecasts forecasts, IQueries queries)
{
    private const int MostStores = 25;
    private const int MostItems = 10;
    private const string OldDataNote = "Newer sales have not arrived, so this is an earlier period.";

    /// <param name="today">On the stores' clock.</param>
    public async Task<Report> GatherAsync(
        string title, Frequency every, Caller reader, DateOnly today, CancellationToken cancel)
    {
        var scope = reader.Limit(new Query("sales") { Range = RangeOf(every, cancel), Compare = Baseline.Auto });
        var (period, figures) = trade.Headline(scope, cancel);
        var league = trade.Stores(scope, cancel);
        var why = trade.Why(scope with { By = ["store"] }, cancel);
        var reorder = await forecasts.ReorderAsync(
            new ReorderRequest { Where = scope.Where, List = ReorderList.ToOrder }, cancel);

        // The rows of a weekly or monthly summary are no orders.
        var hasOrders = period.Extent.Spacing < 7;
        var headline = figures.Rows.SelectMany(row => FiguresOf(figures, row, hasOrders)).ToList();
        var dates = period.First == period.Last ? Date(period.Last) : $"{Date(period.First)} to {Date(period.Last)}";
        var hasSales = figures.Rows.Any(row => Amount(figures.Cell(row, "revenue")) is not (null or 0));
        var isOld = period.Last < today.AddDays(every == Frequency.Day ? -2 : -8);
        var summary = headline switch
        {
            [{ Change: null } sales, ..] when hasSales => sales.Value,
            [var sales, ..] when hasSales => $"{sales.Value} {Change(sales.Change)}",
            _ => "no sales",
        };
        return new Report(title, $"{title}: {summary}, {dates}", period.Words)
        {
            Figures = headline,
            Why = SentenceOf(why) ?? (hasSales ? null : "There were no sales in this period."),
            Notes = isOld ? [OldDataNote, .. period.Notes] : [.. period.Notes],
            Listings = [.. new[] { LeagueOf(league), OrdersOf(reorder) }.OfType<Listing>()],
            Sheets = [new Sheet("Headline", figures), new Sheet("Stores", league), new Sheet("Reorder", reorder)],
        };
    }

    private static string? SentenceOf(Why? why) => why is null ? null : string.Concat(why.Phrases.Select(
        phrase => phrase.Amount is { } amount ? Money(amount, why.Currency, isExact: amount < 100) : phrase.Text));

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
        [
            new("Store"), new("Sales", IsNumber: true), new("Change", IsNumber: true),
            new("Against target", IsNumber: true),
        ];
        string[] Line(object?[] row) =>
        [
            Comparison.NameOf("store", league.Text(row, "store")) + StatusOf(league.Text(row, "status")),
            Money(league.Cell(row, "revenue"), league.Cell(row, "currency"), isExact: false),
            Change(Fraction(league.Cell(row, "revenue_change"))),
            Change(Fraction(league.Cell(row, "against_target"))),
        ];

        var columns = hasTargets ? 4 : 3;
        var lines = league.Rows.Select(row => Line(row)[..columns]).ToList();
        return lines.Count > 1 || hasTargets ? Listing.Of("Stores", headings[..columns], lines, MostStores) : null;
    }

    private static string StatusOf(string? status) => status switch
    {
        null => "",
        "paused" => " (shut for a time)",
        "stopped" => " (no recent data)",
        _ => $" ({status})",
    };

    private static Listing? OrdersOf(ResultTable reorder)
    {
        string Item(object?[] row) => string.Join(" · ", new[]
        {
            reorder.Cell(row, "product") ?? reorder.Cell(row, "sku"), reorder.Cell(row, "store"),
        }.OfType<string>());

        return reorder.Rows.Count == 0 ? null : Listing.Of(
            "What to reorder",
            [new("Item"), new("In stock", IsNumber: true), new("Order", IsNumber: true)],
            [.. reorder.Rows.Select(row =>
                new[] { Item(row), Number(reorder.Cell(row, "on_hand")), Number(reorder.Cell(row, "order")) })],
            MostItems);
    }

    /// <summary>Once sales have stopped arriving, the latest day is the last of the data.</summary>
    private string RangeOf(Frequency every, CancellationToken cancel) =>
        every == Frequency.Week ? "last-week"
        : queries.Compare(new Query("sales"), cancel).Extent.IsCurrent ? "yesterday"
        : "day";
}
