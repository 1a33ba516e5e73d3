using System.Globalization;

namespace LiveInsight.Views;

/// <summary>
/// The <c>opened</c> and <c>closed</c> columns of the stores' reference data: the first and last trading day.
/// </summary>
internal sealed class StoreDates(ReferenceSnapshot reference)
{
    private readonly Dictionary<long, DateOnly> opened = Read(reference, "opened"), closed = Read(reference, "closed");

    public DateOnly? Opened(string store) => Find(opened, store);

    public DateOnly? Closed(string store) => Find(closed, store);

    private static DateOnly? Find(Dictionary<long, DateOnly> dates, string store) =>
        dates.TryGetValue(NameKey.Of(SaleLine.Store, store), out var date) ? date : null;

    private static Dictionary<long, DateOnly> Read(ReferenceSnapshot reference, string column)
    {
        var dates = new Dictionary<long, DateOnly>();
        foreach (var table in reference.Tables.Where(table => table.Kind == ReferenceKind.Stores))
        {
            var cells = new ResultTable(table.Columns, table.Rows);
            foreach (var row in cells.Rows)
            {
                if (DateOnly.TryParseExact(
                    cells.Text(row, column), "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date))
                {
                    dates[NameKey.Of(SaleLine.Store, cells.Text(row, "store"))] = date;
                }
            }
        }

        return dates;
    }
}
