namespace LiveInsight.Ingestion;

/// <summary>
/// Lines that were joined to their receipt's payments stand once for each. Only those of the first payment are read.
/// </summary>
internal sealed class FirstPayments(int[] receiptColumns, int[] paymentColumns)
{
    private readonly Dictionary<string, string> firsts = [];

    /// <summary>Null unless every receipt with several payments has the same lines under each.</summary>
    public static FirstPayments? Find(Plan plan, Candidates candidates, Evidence evidence)
    {
        var money = candidates.Others(Field.Amount).Concat(candidates.Others(Field.UnitPrice)).ToList();
        var paid = money.Find(source => source.Marks.HasFlag(Marks.Paid));
        int[] line = [plan.ColumnOf(Field.Sku), plan.ColumnOf(Field.Product),
            .. money.Where(source => source != paid).Select(source => source.Column),
            .. new[] { Field.Amount, Field.UnitPrice }.Where(plan.Sources.ContainsKey).Select(plan.ColumnOf)];
        if (paid is null || line.Length == 2 || !plan.Sources.ContainsKey(Field.Transaction))
        {
            return null;
        }

        int[] payment = [paid.Column, plan.ColumnOf(Field.Payment)];
        var split = KeyMatcher.Receipts(plan, plan.ColumnOf(Field.Transaction), evidence)
            .Select(rows => rows.GroupBy(row => Text(row, payment))
                .Select(each => string.Concat(each.Select(row => Text(row, line)).Order())).ToList())
            .Where(linesByPayment => linesByPayment.Count > 1).ToList();
        if (split.Count == 0 || split.Exists(linesByPayment => linesByPayment.Distinct().Count() > 1))
        {
            return null;
        }

        plan.Notes.Add(
            $"A line stands once for each {plan.Quote(paid.Column)} of its receipt, and is counted once, under the "
            + "first.");
        return new FirstPayments([.. new[] { Field.Transaction, Field.Store, Field.Till, Field.Date,
            Field.Time }.Select(plan.ColumnOf)], payment);
    }

    public bool IsFirst(Row row)
    {
        var (receipt, payment) = (Text(row, receiptColumns), Text(row, paymentColumns));
        return firsts.TryAdd(receipt, payment) || firsts[receipt] == payment;
    }

    private static string Text(Row row, int[] columns) => string.Concat(columns.Select(column => $"{row[column]}\n"));
}
