using System.Globalization;
using System.Text.RegularExpressions;

namespace LiveInsight.Publishing;

/// <summary>
/// A view's final windows under <c>views/name/</c>: a file for each UTC date of short windows, for each month of
/// calendar windows, or one for a view with no window. A file is always written whole, so an amended row replaces its
/// older self.
/// </summary>
internal sealed partial class ViewFiles(ViewReader reader, ArchiveContext archive, FileFormat format)
{
    private static readonly TimeSpan Watermark = TimeSpan.FromMinutes(1);

    private PublishedView View => reader.View;

    private string Root => $"views/{View.Name}";

    private Window Span => View.Window is { IsCalendar: true } ? Window.Month : Window.Day;

    private string FolderForm => View.Window is { IsCalendar: true } ? "'/month='yyyy-MM" : "'/utc_date='yyyy-MM-dd";

    /// <summary>The start of the file's range that holds a position.</summary>
    public long PartitionOf(long position) => View.Window is null ? 0 : Span.Start(position);

    /// <summary>
    /// The partitions that have a file. Deletes files that an earlier definition of the view laid out otherwise.
    /// </summary>
    public async Task<List<long>> SurveyAsync(CancellationToken cancel)
    {
        var partitions = new List<long>();
        foreach (var path in (await archive.Place.ListAsync(Root, cancel)).Where(path => RowsPath().IsMatch(path)))
        {
            var folder = path[Root.Length..path.LastIndexOf('/')];
            if (View.Window is null && folder.Length == 0)
            {
                partitions.Add(0);
            }
            else if (View.Window is not null
                && DateTime.TryParseExact(
                    folder, FolderForm, CultureInfo.InvariantCulture, DateTimeStyles.None, out var start))
            {
                partitions.Add(EventTime.Micros(start) / EventTime.MicrosPerSecond);
            }
            else
            {
                await archive.Place.DeleteAsync(path, cancel);
            }
        }

        return partitions;
    }

    /// <summary>Makes the files that touch these days equal to the store.</summary>
    public async Task<Tally> WriteAsync(DayRange days, CancellationToken cancel)
    {
        var filled = reader.All(cancel)
            .SelectMany(page => page.Table.Rows.Select(row => PartitionOf(View.PositionOf(row))));
        var (first, last) =
            (PartitionOf(days.First * EventTime.SecondsPerDay), PartitionOf(days.Last * EventTime.SecondsPerDay));
        var partitions = filled.Union(await SurveyAsync(cancel))
            .Where(partition => partition >= first && partition <= last);
        return await WriteAsync(partitions, (_, _) => { }, cancel);
    }

    /// <param name="written">
    /// Told of each partition, and of when the next of the windows that it had to leave out becomes final.
    /// </param>
    public async Task<Tally> WriteAsync(
        IEnumerable<long> partitions, Action<long, DateTimeOffset?> written, CancellationToken cancel)
    {
        var (starts, tally) = (partitions.Distinct().Order().ToList(), default(Tally));
        foreach (var (range, table) in starts.Count > 0 ? reader.Spans(starts, Span, cancel) : [])
        {
            var now = archive.Time.GetUtcNow();
            var rows = table.Rows.ToLookup(
                row => (Partition: PartitionOf(View.PositionOf(row)), IsFinal: FinalAt(row) <= now));
            foreach (var partition in starts.Where(range.Holds))
            {
                tally += await WriteFileAsync(partition, table with { Rows = [.. rows[(partition, true)]] }, cancel);
                written(partition, rows[(partition, false)].Min(row => (DateTimeOffset?)FinalAt(row)));
            }
        }

        return tally;
    }

    [GeneratedRegex(@"^views/[^/]+(/(month|utc_date)=[0-9-]+)?/rows\.(parquet|jsonl)$")]
    private static partial Regex RowsPath();

    private async Task<Tally> WriteFileAsync(long partition, ResultTable table, CancellationToken cancel)
    {
        var folder =
            View.Window is null
                ? Root
                : Root + DateTime.UnixEpoch.AddSeconds(partition).ToString(FolderForm, CultureInfo.InvariantCulture);
        var existing = (await archive.Place.ListAsync(folder, cancel)).FindAll(path => RowsPath().IsMatch(path));
        return existing.Count > 0 && View.Window is not null
            && partition < archive.FirstKeptDay(View.Dataset.Name) * EventTime.SecondsPerDay
            ? default
            : await archive.ReplaceAsync(
                $"{folder}/rows.{FileTable.ExtensionOf(format)}", existing, Typed(table), format, cancel);
    }

    private DateTimeOffset FinalAt(object?[] row)
    {
        // A forecast is about windows that have not begun.
        if (View.Window is not { } window || View.Dataset.Measures.Contains("forecast"))
        {
            return DateTimeOffset.MinValue;
        }

        // A calendar window in which the clocks go back is an hour longer.
        var position = View.PositionOf(row);
        var seconds = window.IsCalendar ? window.Next(position) - position + Window.Hour.Seconds : window.Seconds;
        return ((DateTimeOffset)row[0]!).AddSeconds(seconds) + Watermark;
    }

    private FileTable Typed(ResultTable table)
    {
        CellType TypeOf(string name) =>
            name == ResultTable.WindowStart ? CellType.Instant
            : View.Dataset.Measures.Contains(name) && !PublishedView.IsTime(name) ? CellType.Exact
            : CellType.Text;

        var complete = View.WithCurrency(table.Columns);
        return new FileTable(
            [.. complete.Select(name => table.IndexOf(name) is >= 0 and var index
                ? new FileColumn(name, TypeOf(name), row => table.Rows[row][index])
                : new FileColumn(name, CellType.Text, _ => null))],
            table.Rows.Count);
    }
}
