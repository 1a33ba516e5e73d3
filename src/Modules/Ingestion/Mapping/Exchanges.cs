namespace LiveInsight.Ingestion;

/// <summary>
/// Finds the receipts that are typed as a return and have lines of both signs: one item came back and another went out.
/// Their signs stand, where a return that is all written positive is turned negative.
/// </summary>
internal sealed class Exchanges
{
    private const int MostRemembered = 100_000;

    private readonly HashSet<long> withNegativeLine = [];
    private readonly Dictionary<long, List<int>> positiveRows = [];
    private ColumnBatch? current;

    public void Note(ColumnBatch batch, int row, long amount)
    {
        if (batch[SaleLine.Type, row] != (long)SaleType.Return
            || batch.GetText(SaleLine.Transaction, row) is not { } id)
        {
            return;
        }

        if (batch != current || withNegativeLine.Count > MostRemembered)
        {
            positiveRows.Clear();
            withNegativeLine.RemoveWhere(_ => withNegativeLine.Count > MostRemembered);
            current = batch;
        }

        var day = batch[EventColumns.Time, row] / EventTime.MicrosPerDay;
        var receipt = KeyHash.Combine(KeyHash.Of(id) + batch[SaleLine.Store, row] + batch[SaleLine.Till, row], day);
        if (amount < 0)
        {
            withNegativeLine.Add(receipt);
        }
        else if (amount > 0 && !positiveRows.TryAdd(receipt, [row]))
        {
            positiveRows[receipt].Add(row);
        }

        if (withNegativeLine.Contains(receipt) && positiveRows.Remove(receipt, out var rows))
        {
            rows.ForEach(positive => batch[SaleLine.Type, positive] = (long)SaleType.Exchange);
        }
    }
}
