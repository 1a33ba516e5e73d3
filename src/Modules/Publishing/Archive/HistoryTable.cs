using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// Turns stored events into columns that stand alone: names as text, exact decimals, a column for each feature.
/// </summary>
internal static class HistoryTable
{
    private const string FeaturePrefix = "feature_";

    /// <param name="events">With their names.</param>
    /// <param name="knownFeatures">Get a column even where no row has them, so that files agree.</param>
    public static FileTable Of(ColumnBatch events, IEnumerable<string> knownFeatures, ISaleModel model)
    {
        // The same events always give the same bytes, so an unchanged file is not written again.
        var order = Enumerable.Range(0, events.Count)
            .OrderBy(row => (
                events[EventColumns.Time, row], events[EventColumns.GroupKey, row],
                events[EventColumns.ContentKey, row]))
            .ToArray();
        FileColumn Named(string name, CellType type, Func<int, object?> cell) =>
            new(name, type, row => cell(order[row]));

        List<FileColumn> columns =
        [
            Named("time", CellType.Instant, row => events.GetTime(row)),
            Named("local_time", CellType.WallClock, row => events.GetTime(row).DateTime),
            Named("time_zone", CellType.Text, row => events.GetName(EventColumns.TimeZone, row)),
        ];
        foreach (var column in Exported(events.Schema, model))
        {
            columns.Add(column.Kind switch
            {
                ColumnKind.Name or ColumnKind.Text => Named(
                    column.PublicName, CellType.Text, row => events.GetName(column, row) ?? column.DefaultName),
                ColumnKind.Whole when column.Name.StartsWith("is_", StringComparison.Ordinal) =>
                    Named(column.Name, CellType.Flag, row => events[column, row] != 0),
                _ => Named(
                    column.PublicName, CellType.Exact, row => events[column, row] is not Column.Missing and var value
                    ? column.Kind == ColumnKind.Exact ? Exact.ToDecimal(value) : value
                    : null),
            });
        }

        if (events.Schema == SaleLine.Schema)
        {
            var features = order.Select(row => events[SaleLine.Features, row]).Distinct()
                .ToDictionary(key => key, key => Unpack(events.Names.GetValueOrDefault(key)));
            var names = features.Values.SelectMany(values => values.Keys).Union(knownFeatures)
                .Order(StringComparer.Ordinal);
            columns.AddRange(names.Select(name => Named(
                FeaturePrefix + name, CellType.Real,
                row => features[events[SaleLine.Features, row]].TryGetValue(name, out var value) ? value : null)));
        }

        return new FileTable(columns, events.Count);
    }

    public static HashSet<string> FeaturesOf(ReferenceSnapshot reference) =>
    [
        .. reference.Stores.Values
            .SelectMany(store => store.Features)
            .SelectMany(dated => dated.Values)
            .Where(value => value.Column == SaleLine.Features)
            .SelectMany(value => Unpack(value.Text).Keys),
    ];

    /// <summary>A sale's columns stay in the order of their declaration, so that new ones come last.</summary>
    private static IEnumerable<Column> Exported(TableSchema table, ISaleModel model) => table == SaleLine.Schema
        ? model.All.Select(field => field.Column).Where(column => column.IsStored).Append(SaleLine.IsReturn)
            .OrderBy(column => column.Index)
        : table.Stored.Except(EventColumns.Extend().All);

    /// <summary>Names are brought down to what every query engine takes for a column.</summary>
    private static Dictionary<string, double> Unpack(string? json)
    {
        var features = new Dictionary<string, double>();
        foreach (var (name, value) in JsonSerializer.Deserialize<Dictionary<string, double>>(json ?? "{}")!)
        {
            var letters = name.Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '_');
            features[string.Concat(letters)] = value;
        }

        return features;
    }
}
