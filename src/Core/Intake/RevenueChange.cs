using System.Globalization;

namespace LiveInsight.Core;

/// <summary>A change of revenue, in each currency.</summary>
internal sealed class RevenueChange
{
    private readonly SortedDictionary<string, decimal> amounts = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By currency, which is empty where none is known.</summary>
    public IReadOnlyDictionary<string, decimal> Amounts => amounts;

    public void Add(string? currency, decimal amount) =>
        amounts[currency ?? ""] = amounts.GetValueOrDefault(currency ?? "") + amount;

    public void Add(RevenueChange other)
    {
        foreach (var (currency, amount) in other.amounts)
        {
            Add(currency, amount);
        }
    }

    /// <summary>Adds the amounts of some lines, whose batch has their names.</summary>
    public void Add(ColumnBatch lines, int first, int count, int sign = 1)
    {
        Int128 sum = 0;
        for (var row = first; row < first + count; row++)
        {
            sum += lines[SaleLine.Amount, row];
            if (row + 1 == first + count || lines[SaleLine.Currency, row + 1] != lines[SaleLine.Currency, row])
            {
                Add(lines.GetName(SaleLine.Currency, row), sign * Exact.ToDecimal((decimal)sum));
                sum = 0;
            }
        }
    }

    /// <summary>Such as <c>+1,250.50 EUR</c>.</summary>
    public override string ToString() => string.Join(" and ", amounts.Where(change => change.Value != 0)
        .Select(change =>
            $"{change.Value.ToString("+#,0.00####;-#,0.00####", CultureInfo.InvariantCulture)} {change.Key}".Trim())
        .DefaultIfEmpty("0"));
}
