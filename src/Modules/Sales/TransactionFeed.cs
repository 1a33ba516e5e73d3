using System.Runtime.CompilerServices;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

internal sealed class TransactionFeed(IStore store, IChangeFeed changes)
{
    // Bounds what one read holds when a large file is being loaded.
    private const long MostRevisionsAtOnce = 4;

    private static readonly string[] Columns =
        ["transaction", "store", "country", "time", "total", "currency", "items", "type"];

    /// <summary>
    /// A table for each commit after a revision, with a row for each transaction that it brought lines of.
    /// </summary>
    public async IAsyncEnumerable<ResultTable> FollowAsync(
        long after, [EnumeratorCancellation] CancellationToken cancel)
    {
        while (true)
        {
            var upTo = Math.Min((await changes.WaitAsync(after, cancel)).Revision, after + MostRevisionsAtOnce);
            var condition = FormattableString.Invariant($"revision > {after} AND revision <= {upTo}");
            var lines = store.Read(reader => reader.WithNames(reader.Load(Schema, condition)), cancel);
            after = upTo;
            if (lines.Count > 0)
            {
                var transactions = Enumerable.Range(0, lines.Count).GroupBy(row => Groups.Of(lines, row));
                yield return new ResultTable(Columns, [.. transactions.Select(rows => Describe(lines, [.. rows]))]);
            }
        }
    }

    private static object?[] Describe(ColumnBatch lines, int[] rows)
    {
        decimal Total(Column column) =>
            Exact.ToDecimal(rows.Select(row => lines[column, row]).Where(value => value != Column.Missing)
                .Sum(value => (decimal)value));

        var first = rows.MinBy(row => lines[EventColumns.Time, row]);
        return
        [
            lines.GetText(Transaction, first), lines.GetName(Store, first), lines.GetName(Country, first),
            lines.GetTime(first),
            Total(Amount), lines.GetName(Currency, first), Math.Abs(Total(Quantity)),
            rows.Any(row => lines[IsReturn, row] == 1) ? "return" : "order",
        ];
    }
}
