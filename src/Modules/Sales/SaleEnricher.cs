using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>Fills what a line does not say from the reference data. The line's own values always stand.</summary>
internal sealed class SaleEnricher(GeneralSettings general)
{
    private readonly ReferenceValue[] defaults =
        general.Currency is { } currency ? [new ReferenceValue(Currency, NameKey.Of(Currency, currency), currency)] : [];

    /// <summary>True when any cell was filled.</summary>
    public bool Enrich(ColumnBatch lines, ReferenceSnapshot reference)
    {
        var filled = false;
        for (var row = 0; row < lines.Count && (reference.Tables.Count > 0 || defaults.Length > 0); row++)
        {
            if (reference.Stores.TryGetValue(lines[Store, row], out var store))
            {
                filled |= Fill(lines, row, store.Values) | Fill(lines, row, store.FeaturesOn(lines[EventColumns.Day, row])?.Values);
            }

            filled |= Fill(lines, row,
                reference.Products.GetValueOrDefault(lines[Sku, row]) ?? reference.Products.GetValueOrDefault(lines[Product, row]));
            filled |= Fill(lines, row, reference.Customers.GetValueOrDefault(lines[Customer, row]));
            filled |= Fill(lines, row, defaults);
        }

        return filled;
    }

    private static bool Fill(ColumnBatch lines, int row, ReferenceValue[]? values)
    {
        var filled = false;
        foreach (var (column, key, text) in values ?? [])
        {
            if (lines[column, row] == NameKey.Unknown)
            {
                lines[column, row] = key;
                lines.Names.Add(key, text);
                filled = true;
            }
        }

        return filled;
    }
}
