namespace LiveInsight.Views;

/// <param name="Now">Null when the period has no such row; so too <paramref name="Before"/>.</param>
internal sealed record PairedRow(DateTimeOffset? Start, object?[] Names, decimal?[]? Now, decimal?[]? Before)
{
    public DateTimeOffset? StartBefore { get; init; }
}

/// <summary>
/// A full outer join of two periods' rows, on their dimensions and on windows that the shift makes meet.
/// </summary>
internal sealed class PairedRows
{
    private static readonly string[] NotDimensions = [ResultTable.WindowStart, "revision", "final"];

    /// <param name="moveForward">Gives the window that an earlier one is compared with.</param>
    public PairedRows(
        ResultTable now, ResultTable earlier, List<string> measures, Func<DateTimeOffset, DateTimeOffset> moveForward)
    {
        // The currency is a column only of an answer in which some row has one.
        Dimensions = [.. now.Columns.Union(earlier.Columns).Except(measures).Except(NotDimensions)];
        Rows = [.. Read(now, earlier, measures)];
        var places = Rows.Index().DistinctBy(row => KeyOf(row.Item))
            .ToDictionary(row => KeyOf(row.Item), row => row.Index);
        foreach (var row in Read(earlier, now, measures))
        {
            var moved = new PairedRow(row.Start is { } start
                ? moveForward(start)
                : null, row.Names, null, row.Now)
            { StartBefore = row.Start };

            // An hour that the clocks repeat is two rows, and only one of them finds a partner.
            if (places.Remove(KeyOf(moved), out var place))
            {
                Rows[place] = Rows[place] with { Before = moved.Before, StartBefore = moved.StartBefore };
            }
            else
            {
                Rows.Add(moved);
            }
        }

        Rows = [.. Rows.OrderBy(row => row.Start)];
    }

    public IReadOnlyList<string> Dimensions { get; }

    public List<PairedRow> Rows { get; }

    private static (DateTime?, string) KeyOf(PairedRow row) => (row.Start?.DateTime, string.Join('\0', row.Names));

    private IEnumerable<PairedRow> Read(ResultTable table, ResultTable other, List<string> measures)
    {
        var rows = table.Rows.Select(row => new PairedRow(
            table.Cell(row, ResultTable.WindowStart) as DateTimeOffset?,
            [.. Dimensions.Select(dimension => table.Cell(row, dimension))],
            [.. measures.Select(measure => table.Number(row, measure))],
            null));

        // A period with nothing in it answers with one row of zeros, which is in none of the other's currencies.
        var lacksCurrency = table.Columns.Count < other.Columns.Count;
        return lacksCurrency ? rows.Where(row => row.Now!.Any(value => value is not (null or 0))) : rows;
    }
}
