using System.Globalization;
using System.Runtime.CompilerServices;

namespace LiveInsight.Inventory;

/// <summary>
/// Works out how each item is bought: by the products reference, then by its latest sales, then by the settings.
/// </summary>
internal sealed class SupplyCatalogue(ReferenceSnapshot reference, StockSettings settings)
{
    private static readonly ConditionalWeakTable<ReferenceSnapshot, Dictionary<long, Listing>> Built = [];

    private readonly Dictionary<long, Listing> listings = Built.GetValue(reference, Index);

    // Most items have the same terms in every store, which then share one object.
    private readonly Dictionary<SupplyTerms, SupplyTerms> shared = [];

    /// <param name="names">Holds the text of the item's keys.</param>
    public SupplyTerms TermsOf(StockItem item, Dictionary<long, string> names)
    {
        var listed = listings.GetValueOrDefault(item.Key) ?? listings.GetValueOrDefault(item.Product) ?? Listing.Empty;
        var (supplierKey, currencyKey, lastCost) = item.Sourcing;
        var name = listed.Supplier ?? names.GetValueOrDefault(supplierKey);
        var supplier = settings.Suppliers.FirstOrDefault(entry =>
            entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
        var currency = reference.Stores.GetValueOrDefault(item.Store)?.Values
            .FirstOrDefault(value => value.Column == SaleLine.Currency).Text;
        var terms = new SupplyTerms(
            name,
            (double?)listed.LeadDays ?? (supplier?.LeadTime ?? settings.LeadTime).TotalDays,
            listed.PackSize,
            listed.MinOrder,
            listed.UnitCost ?? (Math.Abs(lastCost) < 1e12 ? Math.Round((decimal)lastCost, 6) : null),
            currency ?? names.GetValueOrDefault(currencyKey),
            supplier?.Minimum);
        return shared.TryAdd(terms, terms) ? terms : shared[terms];
    }

    private static Dictionary<long, Listing> Index(ReferenceSnapshot reference)
    {
        var listings = new Dictionary<long, Listing>();
        foreach (var table in reference.Tables.Where(table => table.Kind == ReferenceKind.Products))
        {
            var columns = table.Columns.Index().ToDictionary(column => column.Item, column => column.Index);
            foreach (var row in table.Rows)
            {
                string? Text(string name) =>
                    columns.TryGetValue(name, out var column) && row[column] is { Length: > 0 } text ? text : null;
                decimal? Number(string name) =>
                    decimal.TryParse(Text(name), NumberStyles.Number, CultureInfo.InvariantCulture, out var value)
                        && value >= 0 ? value : null;

                foreach (var key in new[] { SaleLine.Sku, SaleLine.Product }.Select(column =>
                    NameKey.Of(column, Text(column.Name))))
                {
                    var earlier = listings.GetValueOrDefault(key) ?? Listing.Empty;
                    listings[key] = new Listing(
                        Text("supplier") ?? earlier.Supplier,
                        Number("lead_days") ?? earlier.LeadDays,
                        Number("pack_size") is > 0 and var size ? size : earlier.PackSize,
                        Number("min_order") ?? earlier.MinOrder,
                        Number("unit_cost") ?? earlier.UnitCost);
                }
            }
        }

        listings.Remove(NameKey.Unknown);
        return listings;
    }

    private sealed record Listing(
        string? Supplier, decimal? LeadDays, decimal? PackSize, decimal? MinOrder, decimal? UnitCost)
    {
        public static readonly Listing Empty = new(null, null, null, null, null);
    }
}
