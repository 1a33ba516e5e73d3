using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>The rows of one version of a transaction, as a person reads them.</summary>
internal sealed class ReceiptLines(ColumnBatch lines, int[] rows, bool isVoid = false)
{
    public static readonly string[] HeadColumns =
    [
        "transaction", "time", "store", "till", "seller", "customer", "channel", "type", "payment", "items", "units",
        "discount", "tax", "tip", "total", "currency", "receipt",
    ];

    private const int ItemsNamed = 3;

    private static readonly Column[] LineNames = [Sku, Product, Variant, Category];

    private readonly int first = rows.MinBy(row => lines[EventColumns.Time, row]);

    public bool IsVoid => isVoid;

    public ReceiptKey Key => ReceiptKey.Of(lines, first);

    public DateTimeOffset Time => lines.GetTime(first);

    public decimal Total => Sum(Amount, rows);

    /// <summary>A split payment stores a line once for each method. It is shown once, whole.</summary>
    private IEnumerable<int> WholeLines => rows.Where(row => lines[IsShare, row] == 0);

    public object?[] Head()
    {
        var items = WholeLines.Select(ItemOf).OfType<string>().Distinct().ToList();
        var methods = rows.Select(row => lines.GetName(Payment, row)).OfType<string>().Distinct().ToList();
        var more = items.Count > ItemsNamed ? FormattableString.Invariant($" and {items.Count - ItemsNamed} more") : "";
        return
        [
            lines.GetText(Transaction, first), Time,
            .. new[] { Store, Till, Seller, Customer, Channel }.Select(column => lines.GetName(column, first)),
            isVoid ? "void" : rows.Any(row => lines[IsReturn, row] == 1) ? "return" : "sale",
            methods.Count > 0 ? string.Join(", ", methods) : null,
            items.Count > 0 ? string.Join(", ", items.Take(ItemsNamed)) + more : null,
            .. new[] { Quantity, Discount, Tax, Tip, Amount }.Select(column => (object)Sum(column, rows)),
            lines.GetName(Currency, first), Key.ToString(),
        ];
    }

    public ReceiptVersion AsVersion(string state, DateTimeOffset? replacedAt)
    {
        string[] columns =
            [.. LineNames.Concat([Quantity, UnitPrice, Discount, Tax, Amount]).Select(column => column.Name)];
        var payments = rows.GroupBy(row => lines.GetName(Payment, row))
            .Where(method => method.Key is not null)
            .Select(method => new object?[] { method.Key, Sum(Amount, method) });
        return new ReceiptVersion(
            state,
            new ResultTable(HeadColumns, [Head()]),
            new ResultTable(columns, [.. WholeLines.Select(Line)]),
            new ResultTable(["payment", "amount"], [.. payments]),
            replacedAt);
    }

    private string? ItemOf(int row) => lines.GetName(Product, row) ?? lines.GetName(Sku, row)
        ?? (lines.GetName(Category, row) is { } category ? Comparison.NameOf(Category.Name, category) : null);

    private object?[] Line(int row) =>
    [
        .. LineNames.Select(column => lines.GetName(column, row)),
        Value(Quantity, row),
        Value(UnitPrice, row),
        .. new[] { Discount, Tax }.Select(column => (object?)(IsSplit(row) ? null : Value(column, row))),
        Value(IsSplit(row) ? LineAmount : Amount, row),
    ];

    /// <summary>Its discount and tax are spread over its shares, so only the receipt's totals show them.</summary>
    private bool IsSplit(int row) => lines[LineAmount, row] != Column.Missing;

    private decimal? Value(Column column, int row) =>
        lines[column, row] is not Column.Missing and var value ? Exact.ToDecimal(value) : null;

    private decimal Sum(Column column, IEnumerable<int> of) => of.Sum(row => Value(column, row) ?? 0);
}
