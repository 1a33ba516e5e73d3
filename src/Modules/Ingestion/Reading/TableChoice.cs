namespace LiveInsight.Ingestion;

/// <summary>Picks the sheets of a workbook, or the members of an archive, that are read.</summary>
internal static class TableChoice
{
    /// <exception cref="RefusalException">None can be read, or one holds records that cannot be read with certainty.</exception>
    public static List<PlannedTable> Choose(IReadOnlyList<PlannedTable> tables, List<string> warnings)
    {
        RefusalException Named(PlannedTable table, RefusalException refusal) =>
            tables.Count == 1 ? refusal : new($"{table.Table.Name}: {refusal.Message}");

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
        var summaries = readable.Where(table => Detail(table) is > 0 and var detail && detail < finest).ToList();
        warnings.AddRange(summaries.Select(table =>
            $"{table.Table.Name} was passed over: it has less detail than the other sales, and seems to sum them up. If it does not, "
                + "save it as a file of its own."));
        return [.. readable.Except(summaries)];
    }

    private static int Detail(PlannedTable table) =>
        table.IsEmpty || table.Plans.Find(plan => plan.Refusal is null) is not { Holds: Holds.Sales } plan ? 0
        : 1 + (plan.Has(Field.Sku) || plan.Has(Field.Product) ? 2 : 0) + (plan.Has(Field.Transaction) ? 1 : 0);
}
