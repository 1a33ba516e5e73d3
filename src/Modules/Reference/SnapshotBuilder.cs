using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Reference;

/// <summary>
/// Indexes reference tables for the enrich stage. Where rows share a key the later value wins, so a join never
/// multiplies lines.
/// </summary>
internal static class SnapshotBuilder
{
    private const string SameAs = "same_as";
    private const string WalkIn = "walk_in";

    private static readonly Column[] StoreColumns = SuppliedBy(ReferenceKind.Stores);
    private static readonly Column[] ProductColumns = SuppliedBy(ReferenceKind.Products);
    private static readonly Column[] CustomerColumns = SuppliedBy(ReferenceKind.Customers);

    public static ReferenceSnapshot Build(Zone defaultZone, IReadOnlyList<ReferenceTable> tables)
    {
        IEnumerable<Row> RowsOf(ReferenceKind kind) => tables.Where(table => table.Kind == kind).SelectMany(Rows);

        var storeNames = OtherSpellings(RowsOf(ReferenceKind.Stores), SaleLine.Store).ToDictionary();
        tables = storeNames.Count == 0 ? tables : [.. tables.Select(table => WithCurrentStores(table, storeNames))];
        var stores = Merge(RowsOf(ReferenceKind.Stores), row => KeyOf(row, SaleLine.Store));
        var features = RowsOf(ReferenceKind.Features).ToLookup(row => KeyOf(row, SaleLine.Store));
        return new ReferenceSnapshot(defaultZone)
        {
            Tables = tables,
            Stores = stores.Keys.Union(features.Select(store => store.Key))
                .ToDictionary(
                    store => store, store => BuildStore(stores.GetValueOrDefault(store) ?? [], features[store])),
            Products = Index(RowsOf(ReferenceKind.Products), SaleLine.Sku, ProductColumns)
                .Concat(Index(RowsOf(ReferenceKind.Products), SaleLine.Product, ProductColumns))
                .ToDictionary(),
            Customers = Index(RowsOf(ReferenceKind.Customers), SaleLine.Customer, CustomerColumns),
            SameAs = storeNames
                .Concat(OtherSpellings(RowsOf(ReferenceKind.Products).Where(HasSku), SaleLine.Sku))
                .Concat(OtherSpellings(RowsOf(ReferenceKind.Products).Where(row => !HasSku(row)), SaleLine.Product))
                .Concat(WalkIns(RowsOf(ReferenceKind.Customers)))
                .ToDictionary(),
        };
    }

    /// <summary>
    /// What was said of a store under its old name, such as its zone or its targets, holds under the new one. The rows
    /// that do the renaming stay as they are.
    /// </summary>
    private static ReferenceTable WithCurrentStores(ReferenceTable table, Dictionary<long, ReferenceValue> storeNames)
    {
        var columns = table.Columns.ToList();
        var (store, sameAs) = (columns.IndexOf(SaleLine.Store.Name), columns.IndexOf(SameAs));
        string?[] Renamed(string?[] cells)
        {
            var doesRenaming = !string.IsNullOrWhiteSpace(cells.ElementAtOrDefault(sameAs));
            var key = NameKey.Of(SaleLine.Store, cells.ElementAtOrDefault(store));
            return !doesRenaming && storeNames.TryGetValue(key, out var current)
                ? [.. cells[..store], current.Text, .. cells[(store + 1)..]]
                : cells;
        }

        return store < 0 ? table : table with { Rows = [.. table.Rows.Select(Renamed)] };
    }

    private static Column[] SuppliedBy(ReferenceKind kind) =>
        [.. SaleLine.Fields.Where(field => field.SuppliedBy.Contains(kind)).Select(field => field.Column)];

    private static bool HasSku(Row row) => row.ContainsKey(SaleLine.Sku.Name);

    /// <summary>A chain of spellings is followed to its end. A ring of them is left as it is.</summary>
    private static IEnumerable<KeyValuePair<long, ReferenceValue>> OtherSpellings(IEnumerable<Row> rows, Column column)
    {
        var next =
            Merge(rows.Where(row => row.ContainsKey(SameAs) && row.ContainsKey(column.Name)), row => KeyOf(row, column))
            .ToDictionary(row => row.Key, row => Value(column, row.Value[SameAs]));
        foreach (var (key, first) in next)
        {
            var (target, passed) = (first, new HashSet<long> { key });
            while (passed.Add(target.Key) && next.TryGetValue(target.Key, out var further))
            {
                target = further;
            }

            if (!next.ContainsKey(target.Key))
            {
                yield return new(key, target);
            }
        }
    }

    private static IEnumerable<KeyValuePair<long, ReferenceValue>> WalkIns(IEnumerable<Row> rows) =>
        Merge(rows.Where(row => row.ContainsKey(WalkIn)), row => KeyOf(row, SaleLine.Customer))
            .Where(row => row.Key != NameKey.Unknown && row.Value[WalkIn] == "true")
            .Select(row => KeyValuePair.Create(row.Key, new ReferenceValue(SaleLine.Customer, NameKey.Unknown, "")));

    private static StoreReference BuildStore(Row store, IEnumerable<Row> features)
    {
        var dated =
            Merge(features,
                row => EventTime.Day(DateOnly.ParseExact(row["date"], "yyyy-MM-dd", CultureInfo.InvariantCulture)))
            .OrderBy(day => day.Key)
            .Select(day => new DatedFeatures(
                day.Key, [.. Values(day.Value, [SaleLine.Holiday]), .. FeaturesOf(store, day.Value)]));

        // Before its first dated row a store still has its size.
        var undated = new DatedFeatures(long.MinValue, [.. FeaturesOf(store, [])]);
        return new StoreReference(
            store.TryGetValue("time_zone", out var zone) ? Zone.Parse(zone) : null, Values(store, StoreColumns),
            [undated, .. dated]);
    }

    private static IEnumerable<ReferenceValue> FeaturesOf(Row store, Row day)
    {
        var numbers = new SortedDictionary<string, decimal>(StringComparer.Ordinal);
        foreach (var (name, text) in store.Where(cell => cell.Key == "size")
            .Concat(day.Where(cell => cell.Key != "store")))
        {
            if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                numbers[name] = number;
            }
        }

        return numbers.Count == 0 ? [] : [Value(SaleLine.Features, JsonSerializer.Serialize(numbers))];
    }

    private static Dictionary<long, ReferenceValue[]> Index(IEnumerable<Row> rows, Column key, Column[] columns) =>
        Merge(rows.Where(row => row.ContainsKey(key.Name)), row => KeyOf(row, key))
            .ToDictionary(row => row.Key, row => Values(row.Value, columns));

    private static Dictionary<long, Row> Merge(IEnumerable<Row> rows, Func<Row, long> keyOf)
    {
        var merged = new Dictionary<long, Row>();
        foreach (var row in rows)
        {
            var key = keyOf(row);
            var target = merged.TryGetValue(key, out var earlier) ? earlier : merged[key] = [];
            foreach (var (name, value) in row)
            {
                target[name] = value;
            }
        }

        return merged;
    }

    private static IEnumerable<Row> Rows(ReferenceTable table) => table.Rows.Select(cells =>
    {
        var row = new Row();
        foreach (var (name, cell) in table.Columns.Zip(cells).Where(pair => !string.IsNullOrWhiteSpace(pair.Second)))
        {
            row[name] = cell!;
        }

        return row;
    });

    private static long KeyOf(Row row, Column column) => NameKey.Of(column, row.GetValueOrDefault(column.Name));

    private static ReferenceValue[] Values(Row row, Column[] columns) =>
        [.. columns.Where(column => row.ContainsKey(column.Name)).Select(column => Value(column, row[column.Name]))];

    private static ReferenceValue Value(Column column, string text) => column.Kind == ColumnKind.Exact
        ? new(column, Exact.From(decimal.Parse(text, CultureInfo.InvariantCulture)), text)
        : new(column, NameKey.Of(column, text), NameKey.Tidy(NameText.Clean(text)).ToString());

    /// <summary>The cells that are not blank, by column.</summary>
    private sealed class Row : Dictionary<string, string>;
}
