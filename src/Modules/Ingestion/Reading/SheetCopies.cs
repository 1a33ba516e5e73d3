namespace LiveInsight.Ingestion;

/// <summary>
/// A workbook often has its sales twice, as exported and as worked on. Files in an archive need no such care, as they
/// are told apart line by line.
/// </summary>
internal static class SheetCopies
{
    private const int FewestRowsOfCopy = 10;

    private static readonly Field[] Telling =
        [Field.Time, Field.Date, Field.Store, Field.Transaction, Field.Quantity, Field.UnitPrice, Field.Amount];

    /// <summary>Takes out each sheet that starts with the same sales as an earlier one, and says so.</summary>
    public static List<string> Drop(List<PlannedTable> tables)
    {
        var warnings = new List<string>();
        foreach (var table in tables.ToList())
        {
            if (tables.TakeWhile(other => other != table).FirstOrDefault(other => IsCopy(table, other)) is { } original)
            {
                tables.Remove(table);
                warnings.Add($"{table.Table.Name} was passed over: it has the same sales as {original.Table.Name}.");
            }
        }

        return warnings;
    }

    /// <exception cref="DoubtException">One sheet may be another, sorted, cleaned or filtered.</exception>
    public static void RefuseIfReworked(List<PlannedTable> tables)
    {
        var sheets = tables.FindAll(table => table.Table is { Sheet: not null, Member: null } && PlanOf(table) is
        {
            Instructions.Grain: null or Grain.Line,
        });
        var samples = sheets.Count > 1 ? sheets.ConvertAll(SalesSample.Of) : [];
        var alike = samples.FindAll(one => samples.Exists(other => other != one && one.MayRepeat(other)));
        if (alike.Count > 0)
        {
            var doubt = new Doubt(
                $"The sheets {string.Join(" and ", alike.Select(sample => $"'{sample.Sheet}'"))} have sales of the "
                    + "same days, and one may be made from another. Which is to be counted?",
                [
                    .. alike.Take(6)
                        .Select(sample => new Answer($"Only '{sample.Sheet}'").Setting("sheet", sample.Sheet)),
                    new Answer("All: they are different sales").Setting("sheet", TableChoice.AllSheets),
                ]);
            throw new DoubtException(doubt.Describe(), [doubt]);
        }
    }

    private static Plan? PlanOf(PlannedTable table) =>
        table is { Plans: [{ Refusal: null, Holds: Holds.Sales } plan], Table.Header: not null } ? plan : null;

    private static bool IsCopy(PlannedTable table, PlannedTable other)
    {
        static HashSet<string> FirstSales(PlannedTable sheet) => PlanOf(sheet) is { } plan
            ? [.. sheet.EvidenceFor(sheet.Table.Header!).First
                .Select(row => string.Join('\n', Telling.Select(field => row[plan.ColumnOf(field)].ToString())))]
            : [];
        var own = FirstSales(table);
        return table.Table.Member == other.Table.Member && own.Count >= FewestRowsOfCopy
            && own.Intersect(FirstSales(other)).Count() * 10 >= own.Count * 9;
    }

    /// <param name="Sales">The day, the store and the amount of each row.</param>
    private sealed record SalesSample(
        string Sheet, string[] Columns, HashSet<(long Day, string Store, long Amount)> Sales)
    {
        private const int MostRows = 100_000;

        public static SalesSample Of(PlannedTable table)
        {
            var plan = PlanOf(table)!;
            var (cells, sales) = (new Cells(plan, plan.Header), new HashSet<(long, string, long)>());
            foreach (var row in table.EvidenceFor(table.Table.Header!).Own().Take(MostRows))
            {
                cells.Start(row);
                if (cells.Time() is { } time && Money.Read(cells, plan).Billed() is { } amount)
                {
                    sales.Add((time.Micros / EventTime.MicrosPerDay, Letters.Key(cells[Field.Store]), amount));
                }
            }

            return new SalesSample(table.Table.Sheet!, plan.Header.Keys, sales);
        }

        /// <summary>
        /// Sheets of several shops have the same columns and other amounts. One with other columns is reworked.
        /// </summary>
        public bool MayRepeat(SalesSample other)
        {
            static bool Overlap<T>(IEnumerable<T> one, IEnumerable<T> two, int tenths) =>
                Math.Min(one.Distinct().Count(), two.Distinct().Count()) is > 1 and var fewer
                && one.Intersect(two).Count() * 10 >= fewer * tenths;
            var stores = Sales.Concat(other.Sales).Select(sale => sale.Store).ToHashSet();
            var sharesStores = stores.Contains("")
                || Sales.Select(sale => sale.Store).Intersect(other.Sales.Select(sale => sale.Store)).Any();
            return Columns.SequenceEqual(other.Columns)
                ? Overlap(Sales, other.Sales, 8)
                : sharesStores && Overlap(Sales.Select(sale => sale.Day), other.Sales.Select(sale => sale.Day), 5);
        }
    }
}
