using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>
/// States an order's sale and refunds as whole versions, unless a later message of it has come already.
/// </summary>
internal sealed class OrderRestater(Resolution work)
{
    /// <summary>False for a duplicate.</summary>
    public bool Apply(TableRef shop, OrderMessage message, MessagePlace place)
    {
        var table = work.Tables.Add(shop);
        var key = message.KeyIn(shop);
        var row = work.Rows.Find(key) ?? work.Rows.Add(new SourceRow(table.Key, key) { FirstSeen = work.Now });
        if (message.IsDeleted)
        {
            return Delete(table, row, place);
        }

        var order = new ChangeOrder(
            EventTime.Micros(message.UpdatedAt ?? EventTime.At(work.Now)), message.Progress.ToString(
                "D19", CultureInfo.InvariantCulture));
        var sequence = order.Time != row.Order.Time
            ? order.Time.CompareTo(row.Order.Time)
            : string.CompareOrdinal(order.Position, row.Order.Position);
        if (sequence < 0 || (sequence == 0 && row.State != RowState.Live))
        {
            return false;
        }

        var firstTimes = RowCells.Of(message.Transactions.Where(transaction => transaction.KeepsFirstTime)
            .Select(transaction => new KeyValuePair<string, object?>(
                transaction.Id, row.Cells.GetValueOrDefault(transaction.Id) ?? transaction.Time)));
        var transactions =
            message.Transactions.Select(one => one with { Time = firstTimes.Text(one.Id) ?? one.Time }).ToList();
        if (OrderLines.Map(work, table, message.Fields, transactions, place) is not { } lines)
        {
            return true;
        }

        var content = KeyHash.Of(message.Fields.ToJson() + JsonSerializer.Serialize(transactions));
        var isNews = content != row.ContentKey || row.State == RowState.Deleted;
        (row.State, row.Order, row.ContentKey, row.Cells) = (RowState.Live, order, content, firstTimes);
        work.Statements.Replace(row, lines, areWhole: true, place);
        table.NoteSale(row.SoldAt, work.Now);
        return isNews;
    }

    private bool Delete(SourceTable table, SourceRow row, MessagePlace place)
    {
        if (row.State != RowState.Live)
        {
            return false;
        }

        // A delete tells no time. Whatever was written before it arrived is older.
        row.Order =
            row.Order with { Time = Math.Max(row.Order.Time, work.Now - (work.Now % EventTime.MicrosPerSecond)) };
        table.Delete(row, work.Now, work.Now, work.PurgeAge);
        if (row.State == RowState.Deleted)
        {
            work.Statements.TakeBack(row, place);
        }

        return true;
    }
}
