namespace LiveInsight.Ingestion;

/// <summary>A layout's word on which rows are sales, refunds or neither, for one header.</summary>
internal sealed class RowRules(RowSettings settings, Func<string, int> find)
{
    public const string TypeColumn = "[rows that are refunds]";

    private readonly RowCondition[] sales = RowCondition.Bind(settings.Sales, find, isLenient: true);
    private readonly RowCondition[] refunds = RowCondition.Bind(settings.Refunds, find);
    private readonly RowCondition[] voids = RowCondition.Bind(settings.Voids, find);
    private readonly RowCondition[] neither = RowCondition.Bind(settings.Neither, find);
    private readonly RowCondition[] repeats = RowCondition.Bind(settings.Repeats, find);
    private readonly RowCondition[] taxOnTop = RowCondition.Bind(settings.TaxOnTop, find);
    private readonly RowCondition[] allTax = RowCondition.Bind(settings.AllTax, find);
    private readonly RowCondition[] tips = RowCondition.Bind(settings.Tips, find);
    private readonly RowCondition[] doubtful = RowCondition.Bind(settings.Doubtful, find);

    /// <summary>
    /// Refunds and voids are marked in the columns of <c>type</c> and <c>status</c>, which are added if need be.
    /// </summary>
    public static void AddLabelColumns(RowSettings? settings, Dictionary<string, string> map)
    {
        if (settings is { Refunds.Count: > 0 })
        {
            map.TryAdd(Field.Type.Name(), TypeColumn);
        }

        if (settings is { Voids.Count: > 0 })
        {
            map.TryAdd(Field.Status.Name(), "[rows that are void]");
        }
    }

    public bool IsRepeat(Row row) => FirstMet(repeats, row) is not null;

    public bool IsRefund(Row row) => FirstMet(refunds, row) is not null;

    public bool IsVoid(Row row) => FirstMet(voids, row) is not null;

    /// <summary>The status of a void row: its own word if that says "unpaid", which the user may still count.</summary>
    public string VoidWord(Row row) =>
        row[FirstMet(voids, row)!.FirstColumn] is var word && Words.Is(Topic.CellVoid, word) ? word.ToString() : "void";

    public bool HasTaxOnTop(Row row) => FirstMet(taxOnTop, row) is not null;

    public bool IsTip(Row row) => FirstMet(tips, row) is not null;

    public bool IsAllTax(Row row) => FirstMet(allTax, row) is not null;

    /// <summary>The word of a row that may be a sale, although no rule lists it; otherwise null.</summary>
    public string? UnlistedWord(Row row) =>
        FirstMet(doubtful, row) is not null && !IsListed(row) && FirstMet(neither, row) is null && !IsVoid(row)
            ? row[sales[0].FirstColumn].ToString() is [_, ..] word ? word : null
            : null;

    /// <summary>Null for a sale, a refund, a void, or a row that is asked about.</summary>
    public string? WhyNoSale(Row row)
    {
        var isKnown = IsListed(row) || UnlistedWord(row) is not null;
        var reason = FirstMet(neither, row) ?? (isKnown ? null : sales[0]);
        return reason is null || IsVoid(row) ? null : $"It is no sale or refund: {reason.Describe(row)}.";
    }

    private bool IsListed(Row row) => sales.Length == 0 || FirstMet(sales, row) is not null || IsRefund(row);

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
