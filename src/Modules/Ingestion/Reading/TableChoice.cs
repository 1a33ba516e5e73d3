namespace LiveInsight.Ingestion;

/// <summary>Picks the sheets of a workbook, or the members of an archive, that are read.</summary>
internal static class TableChoice
{
    private const int FewestRowsOfCopy = 10;

    private static readonly Field[] Telling = [Field.Time, Field.Date, Field.Store, Field.Transaction, Field.Quantity, Field.UnitPrice, Field.Amount];

    /// <exception cref="RefusalException">None can be read, or one holds records that cannot be read with certainty.</exception>
    public static List<PlannedTable> Choose(IReadOnlyList<PlannedTable> tables, List<string> warnings)
    {
        RefusalException Named(PlannedTable table, RefusalException refusal) =>
            tables.Count == 1 ? refusal : new($"{table.Table.Name}: {refusal.Message}", refusal);

        if (tables.FirstOrDefault(table => table.Refusal is not (null or UnrecognisedException)) is { } doubtful)
        {
            throw Named(doubtful, doubtful.Refusal!);
        }

        var readable = tables.Where(table => table.Refusal is null).ToList();
        if (readable.Count == 0 && tables.MaxBy(table => table.Plans[0].Sources.Count) is { } nearest)
        {
            throw Named(nearest, nearest.Refusal!);
        }

        warnings.AddRange(tables.Except(readable).Select(table => $"{table.Table.Name} was passed over. {table.Refusal!.Message}"));

        // Sums by day, or a list of orders, beside the lines themselves would count the same sales twice.
        var finest = readable.Select(Detail).DefaultIfEmpty().Max();
        var summaries = readable.Where(table => Detail(table) is > 0 and var detail && detail < finest && !HasStatedGrain(table)).ToList();
        warnings.AddRange(summaries.Select(table =>
            $"{table.Table.Name} was passed over: it has less detail than the other sales, and seems to sum them up. If it does not, "
                + "save it as a file of its own."));
        var chosen = readable.Except(summaries).ToList();
        foreach (var table in chosen.ToList())
        {
            if (chosen.TakeWhile(other => other != table).FirstOrDefault(other => IsCopy(table, other)) is { } original)
            {
                chosen.Remove(table);
                warnings.Add($"{table.Table.Name} was passed over: it has the same sales as {original.Table.Name}.");
            }
        }

        return chosen;
    }

    /// <summary>A workbook often has its sales twice, as exported and as worked on. Files in an archive are told apart line by line.</summary>
    private static bool IsCopy(PlannedTable table, PlannedTable other)
    {
        static List<string> Sales(PlannedTable sheet) =>
            sheet.Plans is [{ Refusal: null, Holds: Holds.Sales } plan] && sheet.Table.Header is { } header
                ? [.. sheet.EvidenceFor(header).First.Select(row => string.Join('\n', Telling.Select(field => row[plan.ColumnOf(field)].ToString())))]
                : [];
        var (own, others) = (Sales(table), Sales(other));
        return table.Table.Member == other.Table.Member && own.Distinct().Count() >= FewestRowsOfCopy
            && own.Intersect(others).Count() * 10 >= own.Distinct().Count() * 9;
    }

    /// <summary>A known report is loaded even beside a finer one, to be reconciled with it.</summary>
    private static bool HasStatedGrain(PlannedTable table) => table.Plans[0].Instructions.Grain is not (null or Grain.Line);

    private static int Detail(PlannedTable table) =>
        table.IsEmpty || table.Plans.Find(plan => plan.Refusal is null) is not { Holds: Holds.Sales } plan ? 0
        : plan.HasNoMoney ? 1
        : 2 + (plan.Has(Field.Sku) || plan.Has(Field.Product) ? 2 : 0) + (plan.Has(Field.Transaction) ? 1 : 0);
}
