using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>Says which transaction a line is of. The keys are stored, so this is part of the data format.</summary>
internal static class TransactionKeys
{
    private static readonly Column[] SummaryDimensions =
    [
        .. Fields.Where(field => field is { Role: FieldRole.Dimension, Column.IsField: true })
            .Select(field => field.Column)
            .Except([Product, Customer, SaleLine.Holiday, Kind, Currency]),
        .. OwnDimensions,
    ];

    /// <summary>
    /// Tills reuse receipt numbers, so a transaction is its store, till, id and business date. A summary's row is its
    /// period and dimensions. Any other line stays its own group.
    /// </summary>
    public static void Write(ColumnBatch lines)
    {
        Span<long> groups = lines.Values(EventColumns.GroupKey), days = lines.Values(EventColumns.Day);
        var hasMergedStores = lines.Has(Merged[0].Stated);
        (string? Id, long Key) last = default;
        for (var row = 0; row < lines.Count; row++)
        {
            var grain = lines[SaleLine.Grain, row];
            if (lines.GetText(Transaction, row) is { } id)
            {
                last = ReferenceEquals(id, last.Id) ? last : (id, NameKey.OfTidy(Transaction, id));
                var store = hasMergedStores ? SuppliedFields.Stated(lines, Store, row) : lines[Store, row];

                // An order's row never replaces the lines that have its id.
                groups[row] = KeyHash.Combine(last.Key + store + lines[Till, row] + grain, days[row]);
            }
            else if (grain == (long)Core.Grain.Period)
            {
                groups[row] = KeyHash.Combine(SummaryOf(lines, row), days[row]);
            }
        }
    }

    private static long SummaryOf(ColumnBatch lines, int row)
    {
        var isDateOnly = (lines[SaleLine.Provenance, row] & (long)Core.Provenance.DateOnly) != 0;
        var timeOfDay =
            ((lines[EventColumns.Time, row] / EventTime.MicrosPerSecond) + lines[EventColumns.UtcOffset, row])
            % EventTime.SecondsPerDay;
        var key = (isDateOnly ? 0 : timeOfDay) + lines[IsReturn, row] + SuppliedFields.Stated(lines, Currency, row);
        foreach (var dimension in SummaryDimensions)
        {
            key += lines.Has(dimension) ? SuppliedFields.Stated(lines, dimension, row) : 0;
        }

        // A product that has a code can be renamed.
        return key + (lines[Sku, row] == NameKey.Unknown ? SuppliedFields.Stated(lines, Product, row) : 0);
    }
}
