using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>All of <c>source_tables</c>, and which of them holds the orders of which.</summary>
internal sealed class SourceTables
{
    private readonly Dictionary<long, string> asLoaded;
    private readonly Dictionary<long, SourceTable> tables;
    private readonly Dictionary<long, SourceTable?> parents = [];

    public SourceTables(IStoreReader store)
    {
        asLoaded = store.Query("SELECT table_key, content FROM source_tables", row => (row.Whole(0), row.Text(1)!))
            .ToDictionary();
        tables =
            asLoaded.ToDictionary(table => table.Key, table => JsonSerializer.Deserialize<SourceTable>(table.Value)!);
    }

    public IEnumerable<SourceTable> All => tables.Values;

    public SourceTable this[long key] => tables[key];

    public SourceTable Add(TableRef source)
    {
        parents.Clear();
        var table = tables.GetValueOrDefault(source.Key) ?? new SourceTable(source.Id, source.Database, source.Name);

        // A tombstone may come first, and tells only the topic's name.
        var name = table.Shape is null ? source.Name : table.Name;
        return tables[source.Key] = table with { Name = name, Options = StoredOptions.Of(source.Options) };
    }

    /// <summary>The table of orders that a table's rows belong to; null if none has been seen.</summary>
    public SourceTable? ParentOf(SourceTable child)
    {
        if (!parents.TryGetValue(child.Key, out var parent))
        {
            var mayHaveParent = child.Shape is { Reference: not null } shape && (shape.HasItems || !HasLines(child));
            parents[child.Key] = parent = !mayHaveParent ? null : tables.Values
                .Where(other => other.Key != child.Key && other.Database == child.Database)
                .Where(other => other.Shape is { HasItems: false } && Fit(child, other) > 0)
                .OrderByDescending(other => Fit(child, other))
                .ThenBy(other => other.Id, StringComparer.Ordinal)
                .FirstOrDefault();
        }

        return parent;
    }

    public bool HasLines(SourceTable orders) =>
        tables.Values.Any(other => other.Shape is { HasItems: true } && ParentOf(other)?.Key == orders.Key);

    /// <summary>It belongs to a table of orders, or is one that others belong to.</summary>
    public bool IsJoined(SourceTable table) =>
        ParentOf(table) is not null || tables.Values.Any(other => ParentOf(other)?.Key == table.Key);

    public void Save(IStoreWriter store)
    {
        foreach (var (key, table) in tables)
        {
            var content = JsonSerializer.Serialize(table);
            if (content != asLoaded.GetValueOrDefault(key))
            {
                store.Execute(
                    asLoaded.ContainsKey(key)
                        ? "UPDATE source_tables SET content = $2 WHERE table_key = $1"
                        : "INSERT INTO source_tables VALUES ($1, $2)",
                    key, content);
            }
        }
    }

    /// <summary>How surely one table's reference points at another; 0 for not at all.</summary>
    private int Fit(SourceTable child, SourceTable orders)
    {
        var (name, parent, stem) = (TableNames.Singular(child.Name), TableNames.Singular(orders.Name), TableNames.Stem(
            child.Shape!.Reference!));
        var sharesColumn = child.Shape.Reference!.Equals(orders.Shape!.Reference, StringComparison.OrdinalIgnoreCase);
        var isNamedAfter = name.Length > parent.Length && name.StartsWith(parent, StringComparison.Ordinal);
        if (isNamedAfter || parent == stem)
        {
            return isNamedAfter ? 4 : 3;
        }

        // Weaker signs count for lines, and for other tables only once the orders are known by their lines.
        if (!child.Shape.HasItems && !HasLines(orders))
        {
            return 0;
        }

        if (parent.EndsWith(stem, StringComparison.Ordinal))
        {
            return 2;
        }

        return TableNames.NamesOrders(orders.Name) && (sharesColumn || !child.Shape.HasTime) ? 1 : 0;
    }
}
