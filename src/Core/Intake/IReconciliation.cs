using System.Globalization;

namespace LiveInsight.Core;

internal interface IReconciliation
{
    /// <summary>By store and day, what each coarser report states beside what was counted.</summary>
    /// <param name="stores">Null for all, and for the reports that name none.</param>
    ResultTable Compare(DayRange days, IReadOnlyList<string>? stores);
}

/// <summary>What <c>reconcile</c> is asked for, on the command line or by its route.</summary>
/// <param name="To">Not included.</param>
internal sealed record ReconcileRequest(string? From, string? To, IReadOnlyList<string>? Stores, bool OnlyDiffering)
{
    public ResultTable Run(IReconciliation reconciliation)
    {
        var days = new DayRange(DayOf("from", From) ?? DayRange.All.First, DayOf("to", To) - 1 ?? DayRange.All.Last);
        var table = reconciliation.Compare(days, Stores);
        var difference = table.Columns.ToList().IndexOf("difference");
        return OnlyDiffering ? new ResultTable(table.Columns,
            [.. table.Rows.Where(row => Math.Abs((decimal)row[difference]!) >= 0.005m)]) : table;
    }

    private static long? DayOf(string name, string? text) => string.IsNullOrEmpty(text) ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        ? EventTime.Day(date)
        : throw new UsageException($"{name} '{text}' is not a date. Write it as 2025-03-01.");
}
