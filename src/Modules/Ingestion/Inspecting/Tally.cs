using System.Globalization;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Ingestion;

/// <summary>What a file would add to an empty data folder: its first records, its totals and its rejects.</summary>
internal sealed class Tally(DateTimeOffset now)
{
    private const int SampleRows = 8;
    private const int RejectsShown = 10;

    private static readonly long Earliest = EventTime.Micros(new DateTime(1971, 1, 1));

    private readonly List<Dictionary<string, object?>> sample = [];
    private readonly Dictionary<(string Kind, string? Currency), Total> totals = [];

    public long Rejected { get; private set; }

    /// <summary>Lines that are cancelled, void or unpaid.</summary>
    public long NotCounted { get; private set; }

    /// <summary>The sale lines that count.</summary>
    public long Sales => totals.Where(total => total.Key.Kind == Schema.Kind).Sum(total => total.Value.Records);

    public List<Reject> Rejects { get; } = [];

    public void Add(ReferenceTable table)
    {
        TotalOf(Fields.Spell(table.Kind), null).Records += table.Rows.Count;
        sample.AddRange(table.Rows.Take(sample.Count == 0 ? SampleRows : 0)
            .Select(row => table.Columns.Zip(row).DistinctBy(cell => cell.First)
                .ToDictionary(cell => cell.First, object? (cell) => cell.Second)));
    }

    public void Add(Parcel parcel)
    {
        parcel.Rejects.ForEach(Add);
        foreach (var events in parcel.Batches)
        {
            for (var row = 0; row < events.Count; row++)
            {
                if (events.Schema == Schema && events[VoidStatus, row] != 0)
                {
                    NotCounted++;
                }
                else if (Complete(events, row) is { } reason)
                {
                    Add(new Reject(parcel.DescribePosition(events[EventColumns.Position, row]), reason));
                }
                else
                {
                    Add(events, row);
                }
            }
        }
    }

    public ResultTable Sample() => TableOf(sample);

    public ResultTable Totals() => TableOf([.. totals.Select(pair => new Dictionary<string, object?>
    {
        ["kind"] = pair.Key.Kind,
        ["currency"] = pair.Key.Currency,
        ["records"] = pair.Value.Records,
        ["first"] = pair.Value.First?.Text,
        ["last"] = pair.Value.Last?.Text,
        ["revenue"] = pair.Key.Kind == Schema.Kind ? Exact.ToDecimal(pair.Value.Revenue) : null,
        ["net_sales"] = pair.Key.Kind == Schema.Kind ? Exact.ToDecimal(pair.Value.Revenue - pair.Value.Tax) : null,
        ["tax"] = pair.Key.Kind == Schema.Kind ? Exact.ToDecimal(pair.Value.Tax) : null,
        ["discount"] = pair.Key.Kind == Schema.Kind ? Exact.ToDecimal(pair.Value.Discount) : null,
        ["units"] = pair.Key.Kind == Schema.Kind ? Exact.ToDecimal(pair.Value.Units) : null,
    })]);

    /// <summary>Leaves out the columns that no row fills.</summary>
    private static ResultTable TableOf(List<Dictionary<string, object?>> rows)
    {
        string[] columns = [.. rows.SelectMany(row => row.Keys).Distinct()
            .Where(column => rows.Exists(row => row.GetValueOrDefault(column) is not null))];
        return new ResultTable(
            columns, [.. rows.Select(row => columns.Select(column => row.GetValueOrDefault(column)).ToArray())]);
    }

    /// <summary>A sensor or an area may be named by its MAC or IP address.</summary>
    private static string? NameOf(ColumnBatch events, Column column, int row) =>
        events.GetName(column, row) is { } name ? events.Schema == Sighting.Schema ? Words.Shown(name) : name : null;

    private static string TimeOf(ColumnBatch events, int row) => EventTime.At(events[EventColumns.Time, row])
        .ToString(events[EventColumns.IsWallClock, row] == 1 ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd HH:mm:ss 'UTC'",
            CultureInfo.InvariantCulture);

    /// <summary>
    /// Does what the pipeline would, which cannot run without a store. Gives the reason for a reject.
    /// </summary>
    private string? Complete(ColumnBatch events, int row)
    {
        var time = events[EventColumns.Time, row];
        if (time < Earliest || time > EventTime.Micros(now) + EventTime.MicrosPerDay)
        {
            return time == Column.Missing ? "It has no time." : "Its time is before 1971, or more than a day ahead.";
        }

        if (events.Schema != Schema)
        {
            return null;
        }

        if (new Money(events[Quantity, row], events[UnitPrice, row], events[Amount, row], 0, 0)
            .Billed() is not { } amount)
        {
            return "It has no amount, and no quantity and unit price to work one out from.";
        }

        events[Amount, row] = amount;
        var isReturn = events[SaleLine.Type, row] == (long)SaleType.Return;
        foreach (var column in isReturn ? (Column[])[Quantity, Amount, Discount, Tax] : [])
        {
            events[column, row] = events[column, row] > 0 ? -events[column, row] : events[column, row];
        }

        return null;
    }

    private void Add(Reject reject)
    {
        if (Rejected++ < RejectsShown)
        {
            Rejects.Add(reject);
        }
    }

    private void Add(ColumnBatch events, int row)
    {
        var schema = (EventSchema)events.Schema;
        var total = TotalOf(schema.Kind, schema == Schema ? events.GetName(Currency, row) : null);
        var time = events[EventColumns.Time, row];
        total.Records++;
        total.First = total.First?.Micros <= time ? total.First : (time, TimeOf(events, row));
        total.Last = total.Last?.Micros >= time ? total.Last : (time, TimeOf(events, row));
        if (schema == Schema)
        {
            total.Revenue += events[Amount, row];
            total.Tax += events[Tax, row];
            total.Discount += events[Discount, row];
            total.Units += events[Quantity, row] == Column.Missing ? 0 : events[Quantity, row];
        }

        if (sample.Count < SampleRows)
        {
            sample.Add(schema.Fields.Where(column => column.Kind != ColumnKind.Whole)
                .Select(column => (column.Name, Value: column.Kind != ColumnKind.Exact ? NameOf(events, column, row)
                    : events[column, row] == column.Unset ? null : (object)Exact.ToDecimal(events[column, row])))
                .Prepend(("time", TimeOf(events, row))).ToDictionary());
        }
    }

    private Total TotalOf(string kind, string? currency) =>
        totals.TryGetValue((kind, currency), out var total) ? total : totals[(kind, currency)] = new Total();

    private sealed class Total
    {
        public long Records { get; set; }

        public (long Micros, string Text)? First { get; set; }

        public (long Micros, string Text)? Last { get; set; }

        public decimal Revenue { get; set; }

        public decimal Tax { get; set; }

        public decimal Discount { get; set; }

        public decimal Units { get; set; }
    }
}
