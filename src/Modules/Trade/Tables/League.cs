namespace LiveInsight.Trade;

/// <summary>Every store, the largest first.</summary>
internal static class League
{
    private static readonly string[] Columns =
    [
        "store", "currency", "revenue", "revenue_before", "revenue_change", "orders", "avg_order", "avg_order_change",
        "margin", "cost_coverage", "conversion", "target", "against_target", "projected", "status",
    ];

    public static ResultTable Of(Scope sales, BusinessCalendar calendar)
    {
        var table = WithSilentStores(
            sales.Compared(["store"], "revenue", "orders", "avg_order", "margin", "cost_coverage"), sales);
        var statuses = sales.NotLikeForLike().ToDictionary(store => store.Store ?? "", store => store.Reason);
        foreach (var stopped in sales.Period.Stopped)
        {
            statuses[stopped.Store] = Absence.Stopped;
        }

        var pace = TargetPace.Of(sales, calendar, byStore: true);
        var visits = sales.IsOfWholeStores
            ? sales.Beside(sales.Bounded with { Name = "conversion", By = ["store"], Measures = ["conversion"] })
            : null;
        Func<object?[], object?> From(ResultTable? other, string column)
        {
            var cells = other?.Rows.ToLookup(row => KeyOf(other, row), row => other.Cell(row, column));
            return row => cells?[KeyOf(table, row)].FirstOrDefault();
        }

        return table
            .With("conversion", From(visits, "conversion"))
            .With("target", From(pace, "target"))
            .With("against_target", From(pace, "against_target"))
            .With("projected", From(pace, "projected"))
            .With("status", row => statuses.TryGetValue(table.Text(row, "store") ?? "", out var reason)
                ? Spell(reason)
                : null)
            .Select(Columns);
    }

    private static string Spell(Absence reason) =>
        reason == Absence.Opened ? "new" : reason.ToString().ToLowerInvariant();

    private static (string?, string?) KeyOf(ResultTable table, object?[] row) =>
        (table.Text(row, "store"), table.Text(row, "currency"));

    /// <summary>A store whose data stopped before the period has no row, and must not vanish from the table.</summary>
    private static ResultTable WithSilentStores(ResultTable table, Scope sales)
    {
        var silent = sales.Period.Stopped.Select(store => store.Store)
            .Except(table.Rows.Select(row => table.Text(row, "store")));
        object?[] RowOf(string? store) => [.. table.Columns.Select(column => column == "store" ? store : null)];
        return sales.Period.Kept is null ? table with { Rows = [.. table.Rows, .. silent.Select(RowOf)] } : table;
    }
}
