namespace LiveInsight.Ingestion;

/// <summary>Picks the sheets of a workbook, or the members of an archive, that are read.</summary>
internal static class TableChoice
{
    /// <summary>The value of the rule <c>sheet</c> that says that the sheets hold different sales.</summary>
    public const string AllSheets = "all";

    /// <summary>The sheet that the user named. Tables that are no sheets are all kept.</summary>
    /// <exception cref="RefusalException">The workbook has no such sheet.</exception>
    public static List<Table> Named(List<Table> tables, string? sheet)
    {
        var names = tables.Select(table => table.Sheet).OfType<string>().ToList();
        if (sheet is null || names.Count == 0)
        {
            return tables;
        }

        var named = tables.FindAll(table => sheet.Equals(table.Sheet, StringComparison.OrdinalIgnoreCase));
        return named.Count > 0 ? named
            : sheet == AllSheets ? tables
            : throw new RefusalException($"It has no sheet '{sheet}'. Its sheets are: {string.Join(", ", names)}.");
    }

    /// <exception cref="RefusalException">None can be read, or one cannot be read with certainty.</exception>
    public static List<PlannedTable> Choose(IReadOnlyList<PlannedTable> tables, string? sheet, List<string> warnings)
    {
        RefusalException Named(PlannedTable table) =>
            tables.Count == 1 ? table.Refusal! : new($"{table.Table.Name}: {table.Refusal!.Message}", table.Refusal);

        var chosen = tables.Where(table => table.Refusal is not UnrecognisedException).ToList();
        if (chosen.Count == 0 && tables.MaxBy(table => table.Plans[0].Sources.Count) is { } nearest)
        {
            throw Named(nearest);
        }

        List<string> passed =
            [.. tables.Except(chosen).Select(table => $"{table.Table.Name} was passed over. {table.Refusal!.Message}")];
        passed.AddRange(sheet == AllSheets ? [] : DropSummaries(chosen));
        if (chosen.Find(table => table.Refusal is not null) is { } doubtful)
        {
            throw Named(doubtful);
        }

        if (sheet != AllSheets)
        {
            passed.AddRange(SheetCopies.Drop(chosen));
            SheetCopies.RefuseIfReworked(chosen);
        }

        warnings.AddRange(passed);
        return chosen;
    }

    /// <summary>
    /// Sums by day, or a list of orders, beside the lines themselves would count the same sales twice.
    /// </summary>
    private static IEnumerable<string> DropSummaries(List<PlannedTable> tables)
    {
        var finest = tables.Where(table => table.Refusal is null).Select(Detail).DefaultIfEmpty().Max();
        var summaries = tables.FindAll(table => Detail(table) is > 0 and var detail && detail < finest
            && !HasStatedGrain(table));
        tables.RemoveAll(summaries.Contains);
        return summaries.Select(table =>
            $"{table.Table.Name} was passed over: it has less detail than the other sales, and seems to sum them up. "
                + "If it does not, save it as a file of its own.");
    }

    /// <summary>A known report is loaded even beside a finer one, to be reconciled with it.</summary>
    private static bool HasStatedGrain(PlannedTable table) =>
        table.Plans[0].Instructions.Grain is not (null or Grain.Line);

    /// <summary>Higher for finer sales; 0 for a table of anything else.</summary>
    private static int Detail(PlannedTable table)
    {
        var plan = table.Plans.Find(plan => plan.Refusal is null) ?? table.Plans.FirstOrDefault();
        return table.IsEmpty || plan is not { Holds: Holds.Sales } ? 0
            : plan.HasNoMoney ? 1
            : 2 + (plan.Has(Field.Sku) || plan.Has(Field.Product) ? 2 : 0) + (plan.Has(Field.Transaction) ? 1 : 0);
    }
}
