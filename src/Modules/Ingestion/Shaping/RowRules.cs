namespace LiveInsight.Ingestion;

/// <summary>A layout's word on which rows are sales, refunds or neither, for one header.</summary>
internal sealed class RowRules(RowSettings settings, Func<string, int> find)
{
    private readonly RowCondition[] sales = RowCondition.Bind(settings.Sales, find, isLenient: true);
    private readonly RowCondition[] refunds = RowCondition.Bind(settings.Refunds, find);
    private readonly RowCondition[] voids = RowCondition.Bind(settings.Voids, find);
    private readonly RowCondition[] neither = RowCondition.Bind(settings.Neither, find);
    private readonly RowCondition[] repeats = RowCondition.Bind(settings.Repeats, find);
    private readonly RowCondition[] taxOnTop = RowCondition.Bind(settings.TaxOnTop, find);

    /// <summary>
    /// Refunds and voids are marked in the columns of <c>type</c> and <c>status</c>, which are added if need be.
    /// </summary>
    public static void AddLabelColumns(RowSettings? settings, Dictionary<string, string> map)
    {
        if (settings is { Refunds.Count: > 0 })
        {
            map.TryAdd(Field.Type.Name(), "[rows that are refunds]");
        }

        if (settings is { Voids.Count: > 0 })
        {
            map.TryAdd(Field.Status.Name(), "[rows that are void]");
        }
    }

    public bool IsRepeat(Row row) => FirstMet(repeats, row) is not null;

    public bool IsRefund(Row row) => FirstMet(refunds, row) is not null;

    public bool IsVoid(Row row) => FirstMet(voids, row) is not null;

    public bool HasTaxOnTop(Row row) => FirstMet(taxOnTop, row) is not null;

    /// <summary>Null for a sale, a refund or a void.</summary>
    public string? WhyNoSale(Row row)
    {
        var isKnown = sales.Length == 0 || FirstMet(sales, row) is not null || IsRefund(row);
        var reason = FirstMet(neither, row) ?? (isKnown ? null : sales[0]);
        return reason is null || IsVoid(row) ? null : $"It is no sale or refund: {reason.Describe(row)}.";
    }

    private static RowCondition? FirstMet(RowCondition[] conditions, Row row)
    {
        foreach (var condition in conditions)
        {
            if (condition.Holds(row))
            {
                return condition;
            }
        }

        return null;
    }
}
