using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>
/// Fills what a line does not say from the reference data. The line's own values always stand. Enriching a line again
/// corrects what was filled before; what the reference data no longer says stays, so a discontinued product keeps its
/// category.
/// </summary>
internal static class SaleEnricher
{
    public static void Enrich(ColumnBatch lines, ReferenceSnapshot reference)
    {
        ForgetErased(lines, reference);
        MergeSpellings(lines, reference);
        LineKindGuess.Apply(lines);
        for (var row = 0; row < lines.Count && (reference.Tables.Count > 0 || reference.Currency is not null); row++)
        {
            // Where two tables give one field, the first stands.
            long filled = 0;
            if (reference.Stores.TryGetValue(lines[Store, row], out var store))
            {
                Fill(lines, row, store.Values, ref filled);
                Fill(lines, row, store.FeaturesOn(lines[EventColumns.Day, row])?.Values, ref filled);
            }

            Fill(lines, row, reference.Products.GetValueOrDefault(lines[Sku, row]), ref filled);
            Fill(lines, row, reference.Products.GetValueOrDefault(lines[Product, row]), ref filled);
            Fill(lines, row, reference.Customers.GetValueOrDefault(lines[Customer, row]), ref filled);
            if (reference.Currency is { } currency)
            {
                Fill(lines, row, [currency], ref filled);
            }
        }
    }

    private static void Fill(ColumnBatch lines, int row, ReadOnlySpan<ReferenceValue> values, ref long filled)
    {
        foreach (var (given, key, text) in values)
        {
            var column = given == UnitCost ? Cost : given;
            var (bit, provenance) = (SuppliedFields.BitOf(column), lines[SaleLine.Provenance, row]);
            var isStated = column == Kind
                ? (provenance & (long)Core.Provenance.StatedKind) != 0
                : bit != 0 && (provenance & bit) == 0 && lines[column, row] != column.Unset;
            if (isStated || (filled & bit) != 0)
            {
                continue;
            }

            filled |= bit;
            lines.Put(SaleLine.Provenance, row, provenance | bit);
            lines.Put(column, row, column == Cost ? CostOf(lines[Quantity, row], key) : key);
            if (column != Cost && key != NameKey.Unknown)
            {
                lines.Names.Add(key, text);
            }
        }
    }

    private static long CostOf(long quantity, long unitCost) =>
        quantity != Column.Missing && Exact.TryMultiply(quantity, unitCost, out var cost) ? cost : Column.Missing;

    private static void MergeSpellings(ColumnBatch lines, ReferenceSnapshot reference)
    {
        foreach (var (shown, stated) in Merged.Where(
            pair => lines.Has(pair.Stated) || (lines.Has(pair.Shown) && reference.SameAs.Count > 0)))
        {
            for (var row = 0; row < lines.Count; row++)
            {
                var written = lines[stated, row] is not NameKey.Unknown and var earlier ? earlier : lines[shown, row];
                var isMerged = reference.SameAs.TryGetValue(written, out var same);
                lines.Put(stated, row, isMerged ? written : NameKey.Unknown);
                lines.Put(shown, row, isMerged ? same.Key : written);
                if (isMerged && same.Key != NameKey.Unknown)
                {
                    lines.Names.Add(same.Key, same.Text);
                }
            }
        }
    }

    private static void ForgetErased(ColumnBatch lines, ReferenceSnapshot reference)
    {
        if (reference.Erased.Count == 0 || !lines.Has(Customer))
        {
            return;
        }

        var returned = new HashSet<long>();
        for (var row = 0; row < lines.Count; row++)
        {
            if (!reference.Erased.TryGetValue(lines[Customer, row], out var erasedAt))
            {
                continue;
            }

            if (lines[EventColumns.Time, row] <= erasedAt)
            {
                lines[Customer, row] = NameKey.Unknown;
            }
            else
            {
                returned.Add(lines[Customer, row]);
            }
        }

        bool IsForgotten(long key) => reference.Erased.ContainsKey(key) && !returned.Contains(key);
        if (lines.Names.Keys.ToArray().Any(IsForgotten))
        {
            lines.Names.RemoveAll(IsForgotten);
        }
    }
}
