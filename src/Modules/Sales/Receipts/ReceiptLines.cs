using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>The rows of one version of a transaction, as a person reads them.</summary>
internal sealed class ReceiptLines(ColumnBatch lines, int[] rows)
{
    public static readonly string[] HeadColumns =
    [
        "transaction", "time", "store", "till", "seller", "customer", "channel", "type", "payment", "items", "units",
        "discount", "tax", "tip", "total", "currency", "receipt",
    ];

    private const int ItemsNamed = 3;

    private static readonly string[] LineColumns = ["sku", "product", "variant", "category", "quantity", "unit_price", "discount", "tax", "amount"];

    /// <summary>A split payment stores a line once for each method. It is shown once, whole.</summary>
    private IEnumerable<int> WholeLines => rows.Where(row => lines[IsShare, row] == 0);

    public object?[] Head(bool isVoid)
    {
        var first = rows.MinBy(row => lines[EventColumns.Time, row]);
        var items = WholeLines.Select(row => lines.GetName(Product, row) ?? lines.GetName(Sku, row) ?? lines.GetName(Category, row))
            .OfType<string>().Distinct().ToList();
        var methods = rows.Select(row => lines.GetName(Payment, row)).OfType<string>().Distinct().ToList();
        var more = items.Count > ItemsNamed ? FormattableString.Invariant($" and {items.Count - ItemsNamed} more") : "";
        return
        [
            lines.GetText(Transaction, first), lines.GetTime(first),
            .. new[] { Store, Till, Seller, Customer, Channel }.Select(column => lines.GetName(column, first)),
            isVoid ? "void" : rows.Any(row => lines[IsReturn, row] == 1) ? "return" : "sale",
            methods.Count > 0 ? string.Join(", ", methods) : null,
            items.Count > 0 ? string.Join(", ", items.Take(ItemsNamed)) + more : null,
            .. new[] { Quantity, Discount, Tax, Tip, Amount }.Select(column => (object)Total(column, rows)),
            lines.GetName(Currency, first), ReceiptKey.Of(lines, first).ToString(),
        ];
    }

    public ResultTable Lines() => new(LineColumns, [.. WholeLines.Select(row => (object?[])
    [
        .. new[] { Sku, Product, Variant, Category }.Select(column => lines.GetName(column, row)),
        .. new[] { Quantity, UnitPrice, Discount, Tax }.Select(column => (object?)Value(column, row)),
        Value(LineAmount, row) ?? Value(Amount, row),
    ])]);

    public ResultTable Payments() => new(
        ["payment", "amount"],
        [
            .. rows.GroupBy(row => lines.GetName(Payment, row))
                .Where(method => method.Key is not null)
                .Select(method => new object?[] { method.Key, Total(Amount, method) }),
        ]);

    private decimal? Value(Column column, int row) => lines[column, row] is not Column.Missing and var value ? Exact.ToDecimal(value) : null;

    private decimal Total(Column column, IEnumerable<int> of) => of.Sum(row => Value(column, row) ?? 0);
}
