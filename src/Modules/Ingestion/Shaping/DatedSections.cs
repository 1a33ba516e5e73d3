namespace LiveInsight.Ingestion;

/// <summary>A printed report in which each day's lines stand under a row that has only the date.</summary>
internal sealed class DatedSections : DerivedTable
{
    private readonly int[] item;

    private DatedSections(Table source, int[] item)
        : base(source)
    {
        this.item = item;
        Header = new Header([.. source.Header!.Names, "Date"]) { FavoursPoint = source.Header.FavoursPoint };
    }

    /// <summary>Null unless its items have no column of dates, and its first row is such a heading.</summary>
    public static DatedSections? Of(PlannedTable planned)
    {
        if (planned is not { Table.Header: { IsMissing: false } header, Plans: [{ Holds: Holds.Sales } plan] }
            || plan.Has(Field.Time) || header.Find("Date") >= 0)
        {
            return null;
        }

        var isHeaded = planned.EvidenceFor(header).First is [var first, ..] && DateIn(first) is not null;
        return isHeaded && plan.ItemColumns.Length > 0
            ? new DatedSections(planned.Table, plan.ItemColumns)
            : null;
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        var date = "";
        foreach (var record in ReadSource(from))
        {
            if (record.Count == 1 && DateIn(record[0]) is { } heading)
            {
                date = heading;
                continue;
            }

            if (record.Count == 1 && record[0].Header == Source.Header)
            {
                // A row with no item sums up others. Without a date it is not counted.
                var row = record[0];
                row.Resize(Source.Header.Count);
                var isSum = item.All(column => row[column].IsEmpty) || item.Any(column => Words.IsTotal(row[column]));
                row.Add(isSum ? "" : date);
                row.Header = Header!;
            }

            yield return record;
        }
    }

    /// <summary>The date of a row that has nothing else, but perhaps a label as in <c>Date: 2025-03-01</c>.</summary>
    private static string? DateIn(Row row)
    {
        if (row.ToArray().Where(cell => cell.Length > 0).ToArray() is not [var text])
        {
            return null;
        }

        var date = text.Split(':', 2) is [var label, var rest] && !label.Any(char.IsAsciiDigit) ? rest.Trim() : text;
        return TimeParser.Parse(date) is { HasDate: true, IsNumber: false } ? date : null;
    }
}
