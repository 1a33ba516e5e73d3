using System.Text.Json;

namespace LiveInsight.Reference;

/// <summary>Reads and writes the reference data's tables.</summary>
internal static class StoredReference
{
    private const string Format1State = "reference.format1";

    /// <summary>The second step marks a store whose sales were enriched by format 1.</summary>
    public static readonly Migrations Migrations = new(
        "reference",
        new Migration("CREATE TABLE reference_tables (source TEXT, kind TEXT, revision BIGINT, content TEXT)"),
        new Migration($"""
            CREATE TABLE erased_customers (customer BIGINT, erased_at BIGINT);
            INSERT INTO state SELECT '{Format1State}', 'true' FROM topics WHERE topic = 'sales'
            """));

    public static bool IsOfFormat1(IStoreReader store) => store.GetState(Format1State) == "true";

    public static void MarkUpgraded(IStoreWriter store)
    {
        if (IsOfFormat1(store))
        {
            store.SetState(Format1State, "false");
        }
    }

    public static ReferenceSnapshot Load(IStoreReader store)
    {
        var (zone, calendar, currency) = BusinessSettings.Load(store);
        return SnapshotBuilder.Build(Zone.Parse(zone ?? Zone.Utc.Id), Tables(store)) with
        {
            IsZoneSet = zone is not null,
            Calendar = calendar ?? BusinessCalendar.Default,
            Currency = currency is null
                ? null
                : new ReferenceValue(SaleLine.Currency, NameKey.Of(SaleLine.Currency, currency), currency),
            Erased = store.Query(
                "SELECT customer, max(erased_at) FROM erased_customers GROUP BY 1", row => (row.Whole(0), row.Whole(1)))
                .ToDictionary(),
        };
    }

    /// <summary>False when it was stored already, unchanged.</summary>
    public static bool Save(IStoreWriter store, ReferenceTable table)
    {
        const string IsTable = "source = $1 AND kind = $2";
        object[] identity = [table.Source, table.Kind.ToString()];
        var erased = store.Query("SELECT customer FROM erased_customers", row => row.Whole(0)).ToHashSet();
        var content = JsonSerializer.Serialize(Without(table, erased), ResultFormats.Json);
        if (store.Whole(
            $"SELECT count(*) FROM reference_tables WHERE {IsTable} AND content = $3", [.. identity, content]) > 0)
        {
            return false;
        }

        store.Execute($"DELETE FROM reference_tables WHERE {IsTable}", identity);
        store.Execute("INSERT INTO reference_tables VALUES ($1, $2, $3, $4)",
            [.. identity, store.Announce(Topics.Reference), content]);
        return true;
    }

    /// <summary>
    /// Only the customer's key is kept, so that an old export or customer list does not bring the id back.
    /// </summary>
    public static void Erase(IStoreWriter store, long customer, DateTimeOffset now)
    {
        store.Execute("INSERT INTO erased_customers VALUES ($1, $2)", customer, EventTime.Micros(now));
        foreach (var table in Tables(store).Where(table => table.Kind == ReferenceKind.Customers))
        {
            store.Execute(
                "UPDATE reference_tables SET content = $1 WHERE source = $2 AND kind = $3",
                JsonSerializer.Serialize(Without(table, [customer]), ResultFormats.Json), table.Source,
                table.Kind.ToString());
        }
    }

    private static ReferenceTable Without(ReferenceTable table, HashSet<long> customers)
    {
        var column = table.Columns.ToList().IndexOf(SaleLine.Customer.Name);
        return table.Kind == ReferenceKind.Customers && column >= 0
            ? table with
            {
                Rows = [.. table.Rows.Where(row => !customers.Contains(NameKey.Of(SaleLine.Customer, row[column])))],
            }
            : table;
    }

    private static List<ReferenceTable> Tables(IStoreReader store) => store.Query(
        "SELECT content FROM reference_tables ORDER BY revision",
        row => JsonSerializer.Deserialize<ReferenceTable>(row.Text(0)!, ResultFormats.Json)!);
}
