using System.Globalization;

namespace LiveInsight.Ingestion;

/// <summary>
/// Compares a total row with the rows above it, which shows rows that were filtered out, cut off or left unread.
/// </summary>
internal static class TotalRowCheck
{
    /// <summary>Each row may have been rounded by itself.</summary>
    private const decimal RoundingPerRow = 0.005m;

    /// <summary>A warning if the table's last total row disagrees with it; otherwise null.</summary>
    /// <param name="totalRows">The positions of its total rows.</param>
    public static string? Run(PlannedTable table, IReadOnlyList<long> totalRows)
    {
        if (totalRows.Count == 0 || table.Plans is not [{ Holds: Holds.Sales } plan]
            || plan.ColumnOf(Field.Amount) is not (>= 0 and var column))
        {
            return null;
        }

        var mark = plan.DecimalMarks.GetValueOrDefault(column, DecimalMark.LikelyPoint);
        var totals = totalRows.ToHashSet();
        (decimal All, decimal SinceSubtotal, int Rows) sum = default;
        foreach (var record in table.Table.Read().Where(record => record.Count == 1 && record[0].Header == plan.Header))
        {
            var value = NumberText.Parse(record[0][column])?.Under(record[0].IsNumber(column)
                ? DecimalMark.Point : mark);
            if (record.Position == totalRows[^1])
            {
                var allowed = Math.Min(1, sum.Rows * RoundingPerRow);
                return value is not { } stated || Math.Abs(stated - sum.All) <= allowed
                    || Math.Abs(stated - sum.SinceSubtotal) <= allowed
                    ? null
                    : string.Create(CultureInfo.InvariantCulture,
                        $"The total in {table.Table.Unit} {record.Position} is {stated:0.##}, but {plan.Quote(column)} "
                            + $"in the rows above it comes to {sum.All:0.##}, a difference of {sum.All - stated:0.##}. "
                            + $"The rows are counted. Check that none is missing.");
            }

            sum = totals.Contains(record.Position)
                ? (sum.All, 0, sum.Rows) : (sum.All + (value ?? 0), sum.SinceSubtotal + (value ?? 0), sum.Rows + 1);
        }

        return null;
    }
}
