using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>A view as the outside sees it: what identifies a row, and where the row lies in time.</summary>
internal sealed class PublishedView(ViewDefinition definition, IDataset dataset)
{
    public const string Revision = "revision";
    public const string Final = "final";

    // A stored view has six dimensions, and the currency takes one.
    private const int MostTrackedDimensions = 5;

    public ViewDefinition Definition { get; } = definition;

    public IDataset Dataset { get; } = dataset;

    public string Name => Definition.Name;

    public Window? Window => Definition.Window;

    /// <summary>
    /// Whether the store can say which rows changed. It cannot for a view that is read from history, nor for one by
    /// customer, because an erased customer's name is no longer there to say which row to delete.
    /// </summary>
    public bool FollowsRevisions =>
        Dataset.TracksRevisions
        && !Definition.By.Contains(SaleLine.Customer.Name)
        && Definition.By.Union(Definition.Where.Select(filter => filter.Dimension)).Count() <= MostTrackedDimensions;

    /// <summary>Changes when the definition does, and with it the meaning of the rows already published.</summary>
    public string Shape => KeyHash.Of(JsonSerializer.Serialize(
        new object?[] { Definition.Dataset, Definition.By, WindowShape, Definition.Measures, Definition.Where }))
            .ToString("x", CultureInfo.InvariantCulture);

    /// <summary>Another calendar cuts days, weeks and periods elsewhere.</summary>
    private string? WindowShape =>
        Window is { IsCalendar: true, Calendar: var calendar } && calendar != BusinessCalendar.Default
            ? $"{Window.Name} {JsonSerializer.Serialize(calendar)}"
            : Window?.Name;

    /// <param name="names">Null for every view.</param>
    /// <param name="setting">Where the names were written, for the error.</param>
    public static List<PublishedView> Choose(
        IQueries queries, IEnumerable<string>? names = null, string setting = "") =>
    [
        .. (names?.Select(name => name.ToLowerInvariant()).Distinct() ?? queries.Views.Select(view => view.Name))
            .Select(name => queries.Views.FirstOrDefault(view => view.Name == name)
                ?? throw new UsageException(
                    $"{setting}: {Nearest.Unknown("view", name, queries.Views.Select(view => view.Name))}"))
            .Select(view => new PublishedView(view, queries.Datasets.First(dataset => dataset.Name == view.Dataset))),
    ];

    /// <summary>Whether a column holds a date or a time.</summary>
    public static bool IsTime(string column) =>
        column.EndsWith("_at", StringComparison.Ordinal) || column.EndsWith("_date", StringComparison.Ordinal);

    /// <summary>
    /// Results leave the currency out when no row has one. Documents and files always have it, so that they agree.
    /// </summary>
    public IReadOnlyList<string> WithCurrency(IReadOnlyList<string> columns)
    {
        var currency = SaleLine.Currency.Name;
        return Dataset.Dimensions.Contains(currency) ? [.. columns.Where(name => name != currency), currency] : columns;
    }

    /// <summary>
    /// Where a row's window starts, in seconds since 1970. Stores in several zones share a day, week or month by their
    /// wall clocks, and a shorter window by its instant; so that is what the position counts.
    /// </summary>
    public long PositionOf(object?[] row) => Window is not null && row[0] is DateTimeOffset start
        ? start.ToUnixTimeSeconds() + (Window.IsCalendar ? (long)start.Offset.TotalSeconds : 0)
        : 0;

    /// <summary>
    /// Gives each row its key: a JSON object of its window and its known dimensions, or of its <c>id</c> where it has
    /// one.
    /// </summary>
    public IEnumerable<KeyedRow> Identify(ResultTable table)
    {
        var keyColumns = table.IndexOf("id") is >= 0 and var id
            ? [id]
            : Enumerable.Range(0, table.Columns.Count).Where(index => Dataset.Dimensions.Contains(table.Columns[index]))
                .ToArray();
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer, JsonText.Options);
        foreach (var row in table.Rows)
        {
            json.WriteStartObject();
            if (Window is not null)
            {
                json.WriteString(ResultTable.WindowStart, WindowKey((DateTimeOffset)row[0]!));
            }

            foreach (var index in keyColumns.Where(index => row[index] is not null))
            {
                json.WriteString(table.Columns[index], ResultFormats.Text(row[index]));
            }

            json.WriteEndObject();
            json.Flush();
            yield return new KeyedRow(Encoding.UTF8.GetString(buffer.WrittenSpan), PositionOf(row), row);
            buffer.ResetWrittenCount();
            json.Reset();
        }
    }

    /// <summary>
    /// The view engine gives all zones one row for a date, whose offset may change; other datasets may give each zone
    /// its own.
    /// </summary>
    private string WindowKey(DateTimeOffset start) => Window!.IsCalendar && Dataset.TracksRevisions
        ? start.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : start.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm'Z'", CultureInfo.InvariantCulture);
}

/// <param name="Cells">Null when the row is gone.</param>
internal readonly record struct KeyedRow(string Key, long Position, object?[]? Cells);

/// <summary>Rows to write or delete; no key is there twice.</summary>
internal sealed record RowChanges(IReadOnlyList<string> Columns, IReadOnlyList<KeyedRow> Rows);
