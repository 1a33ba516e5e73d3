using static LiveInsight.Reports.Spelling;

namespace LiveInsight.Reports;

/// <summary>A saved view as a report, in the order that it was saved in.</summary>
internal sealed class ViewReport(ISavedViews views, IQueries queries)
{
    private const int MostRows = 25;
    private const int MostColumns = 5;
    private const int MostSheetRows = 100_000;

    /// <param name="today">On the stores' clock.</param>
    public Report Gather(string title, string name, Caller reader, DateOnly today, CancellationToken cancel)
    {
        var view = views.Find(name)
            ?? throw new RefusalException(
                $"The saved view '{name}' is gone. Save it again, or choose another for this report.");
        var query = reader.Limit(view.ToQuery()) with { MaxRows = MostSheetRows };
        var period = query.HasPeriods || query.From is not null ? queries.Compare(query, cancel) : null;
        var table = Sorted(queries.Run(query, cancel), view.Words.GetValueOrDefault("sort")?.LastOrDefault());
        return new Report(title, $"{title}, {Date(today)}", period?.Words ?? $"As of {Date(today)}")
        {
            Why = table.Rows.Count == 0 ? "Nothing matches this view." : null,
            Notes = period?.Notes ?? [],
            Listings = table.Rows.Count == 0 ? [] : [ListingOf(view.Name, table)],
            Sheets = [new Sheet("View", table)],
        };
    }

    /// <param name="sort">A column, after a minus for the largest first. Rows with no value come last.</param>
    private static ResultTable Sorted(ResultTable table, string? sort)
    {
        if (sort is null || table.IndexOf(sort.TrimStart('-')) is not (>= 0 and var column))
        {
            return table;
        }

        var filledFirst = table.Rows.OrderBy(row => row[column] is null);
        var rows = sort.StartsWith('-')
            ? filledFirst.ThenByDescending(row => row[column])
            : filledFirst.ThenBy(row => row[column]);
        return table with { Rows = [.. rows] };
    }

    private static Listing ListingOf(string title, ResultTable table)
    {
        // A phone has no room for a column that says the same in every row.
        var currencies = table.Rows.Select(row => table.Text(row, "currency")).Distinct().ToList();
        var onlyCurrency = currencies is [var only] ? only : null;
        var shown = table.Columns
            .Where(column => !column.EndsWith("_before", StringComparison.Ordinal))
            .Where(column => column != "currency" || onlyCurrency is null)
            .Take(MostColumns)
            .ToList();
        bool IsNumber(string column) => table.Rows.Any(row => Amount(table.Cell(row, column)) is not null);

        return Listing.Of(
            onlyCurrency is null ? title : $"{title}, in {onlyCurrency}",
            [.. shown.Select(column => new Heading(Words(column), IsNumber(column)))],
            [.. table.Rows.Select(row => shown.Select(column => CellOf(column, table.Cell(row, column))).ToArray())],
            MostRows);
    }

    private static string CellOf(string column, object? cell) => cell switch
    {
        null => None,
        DateTimeOffset { TimeOfDay.Ticks: 0 } day => Date(DateOnly.FromDateTime(day.DateTime)),
        DateTimeOffset time => FormattableString.Invariant($"{time:d MMM yyyy HH:mm}"),
        string or bool => ResultFormats.Text(cell),
        _ when column.EndsWith("_change", StringComparison.Ordinal) => Change(Fraction(cell)),
        _ when column.Split('_').Any(word => word is "rate" or "margin" or "coverage" or "share" or "conversion") =>
            Percent(cell),
        _ => Number(cell),
    };
}
