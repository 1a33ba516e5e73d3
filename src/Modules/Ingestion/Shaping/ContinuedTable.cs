namespace LiveInsight.Ingestion;

/// <summary>An unknown table in which only the first row of an order, or of a day, has the date.</summary>
internal sealed class ContinuedTable : DerivedTable
{
    private static readonly Field[] OfOrder =
    [
        Field.Time, Field.TimeZone, Field.Store, Field.Till, Field.Type, Field.Status, Field.Currency, Field.Payment,
            Field.Seller,
        Field.Customer, Field.City, Field.Country, Field.Channel, Field.Region,
    ];

    private readonly Continuation continuation;

    private ContinuedTable(Table source, Continuation continuation)
        : base(source) => this.continuation = continuation;

    /// <summary>
    /// Null unless the blank dates follow such a pattern. A date that is only missing is not guessed.
    /// </summary>
    public static ContinuedTable? Of(PlannedTable planned)
    {
        if (planned is not
            {
                Table.Header: { } header,
                Plans: [{ Holds: Holds.Sales, Layout: not { IsComplete: true } } plan]
            }
            || plan.ColumnOf(plan.Has(Field.Date) ? Field.Date : Field.Time) is not (>= 0 and var time))
        {
            return null;
        }

        var evidence = planned.EvidenceFor(header);
        var transaction = plan.ColumnOf(Field.Transaction);
        if (!evidence.First.Any(row => row[time].IsEmpty) || !HasPattern(evidence.Sample, transaction, time))
        {
            return null;
        }

        // Without an id the rows under a date are a day's, and need have nothing else in common.
        var columns = transaction < 0 ? [] : OfOrder.Select(plan.ColumnOf);
        var continuation = new Continuation(transaction, time, columns) { Item = plan.ItemColumns };
        var table = new ContinuedTable(planned.Table, continuation);
        table.Warnings.AddRange(transaction < 0
            ? [$"A row with no {plan.Quote(time)} is read as having that of the row above."] : []);
        return table;
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        Row? above = null;
        foreach (var record in ReadSource(from))
        {
            if (record.Count == 1 && record[0].Header == Header)
            {
                record[0].Resize(Header.Count);
                continuation.Fill(record[0], ref above);
            }

            yield return record;
        }
    }

    /// <summary>Further rows of an order, or of a day, are undated, and next to none of them is dated.</summary>
    private static bool HasPattern(IReadOnlyList<Row> rows, int transaction, int time)
    {
        var key = transaction >= 0 ? transaction : time;
        var (undated, dated, last) = (0, 0, "");
        foreach (var row in rows.Where(row => row.Width > 1 && !row.ToArray().Any(cell => Words.MentionsTotal(cell))))
        {
            var isFurther = last.Length > 0 && (row[key].IsEmpty || row[key].SequenceEqual(last));
            undated += isFurther && row[time].IsEmpty ? 1 : 0;
            dated += isFurther && !row[time].IsEmpty ? 1 : 0;
            last = row[key].IsEmpty ? last : row[key].ToString();
        }

        var repeatsId = transaction >= 0 && rows.Any(row => row[time].IsEmpty && !row[transaction].IsEmpty);
        return undated > 10 * dated && (repeatsId || (undated >= 2 && undated * 10 >= rows.Count));
    }
}
