using System.Text.Json;

namespace LiveInsight.Ingestion;

/// <summary>One side of one order: its row, or its lines.</summary>
/// <param name="Key">Of the order's id and the folder that it came from, so that two shops' orders do not meet.</param>
internal sealed record OrderPart(long Key, Side Side, string Id, List<FieldValues> Rows, string Source);

/// <summary>
/// The orders and lines that came in tables of their own, kept so that either can come first, or come again changed.
/// </summary>
internal sealed class OrderHalfStore(IStore store, TimeProvider time) : IEraser
{
    public static readonly Migrations Tables = new("order parts", new Migration(
        "CREATE TABLE order_parts (order_key BIGINT, side BIGINT, line_count BIGINT, order_id TEXT, "
        + "source TEXT, content TEXT)")
    {
        Indexes = ["order_parts (order_key)"],
    },
    new Migration("ALTER TABLE order_parts ADD COLUMN stored_at BIGINT"));

    private const string IsWaiting = "side = 1 AND order_key NOT IN (SELECT order_key FROM order_parts WHERE side = 0)";

    private static readonly ColumnList Columns = new();
    private static readonly Column Key = Columns.Whole("order_key");
    private static readonly Column PartSide = Columns.Whole("side");
    private static readonly Column Lines = Columns.Whole("line_count");
    private static readonly Column Id = Columns.Text("order_id");
    private static readonly Column Source = Columns.Text("source");
    private static readonly Column Content = Columns.Text("content");
    private static readonly Column StoredAt = Columns.Whole("stored_at");
    private static readonly TableSchema Schema = new("order_parts", Columns.All);

    /// <summary>Stores the parts, and gives what was stored of their orders before.</summary>
    public List<OrderPart> Exchange(IReadOnlyList<OrderPart> parts) => store.Write(writer =>
    {
        var before = Load(writer, writer.IsIn(Key, [.. parts.Select(part => part.Key).Distinct()]));
        Replace(writer, parts);
        return before;
    });

    /// <summary>A row for each file.</summary>
    public ResultTable List() => new(["source", "orders", "lines", "first_order"], store.Read(reader => reader.Query(
        $"SELECT source, count(*), sum(line_count), "
        + $"min(order_id) FROM order_parts WHERE {IsWaiting} GROUP BY 1 ORDER BY 1",
        row => new object?[] { row.Text(0), row.Whole(1), row.Whole(2), row.Text(3) })));

    public void Forget() => store.Write(writer => writer.Execute($"DELETE FROM order_parts WHERE {IsWaiting}"));

    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        if (kind == Person.Customer)
        {
            var (name, customer) = (Field.Customer.Name(), NameKey.Of(SaleLine.Customer, id));
            bool IsTheirs(FieldValues row) => NameKey.Of(SaleLine.Customer, row.GetValueOrDefault(name)) == customer;
            var keys = store.Query(
                "SELECT order_key FROM order_parts WHERE strpos(lower(content), lower($1)) > 0",
                row => row.Whole(0),
                JsonEncodedText.Encode(NameKey.Tidy(NameText.Clean(id))).Value);
            var theirs = Load(store, store.IsIn(Key, [.. keys])).FindAll(part => part.Rows.Exists(IsTheirs));
            theirs.SelectMany(part => part.Rows).Where(IsTheirs).ToList().ForEach(row => row.Remove(name));
            Replace(store, theirs);
        }

        return null;
    }

    private static List<OrderPart> Load(IStoreReader store, string condition)
    {
        var rows = store.Load(Schema, condition);
        return [.. Enumerable.Range(0, rows.Count).Select(row => new OrderPart(
            rows[Key, row], (Side)rows[PartSide, row], rows.GetText(Id, row)!,
            JsonSerializer.Deserialize<List<FieldValues>>(rows.GetText(Content, row)!)!, rows.GetText(Source, row)!))];
    }

    private void Replace(IStoreWriter store, IReadOnlyList<OrderPart> parts)
    {
        foreach (var side in parts.GroupBy(part => (long)part.Side))
        {
            store.Execute(
                $"DELETE FROM order_parts WHERE side = $1 AND {store.IsIn(Key, [.. side.Select(part => part.Key)])}",
                side.Key);
        }

        var rows = new ColumnBatch(Schema, Math.Max(1, parts.Count));
        foreach (var part in parts)
        {
            var row = rows.AddRows();
            (rows[Key, row], rows[PartSide, row], rows[Lines, row]) = (part.Key, (long)part.Side, part.Rows.Count);
            (rows.Texts(Id)[row], rows.Texts(Source)[row]) = (part.Id, part.Source);
            rows[StoredAt, row] = EventTime.Micros(time.GetUtcNow());
            rows.Texts(Content)[row] = JsonSerializer.Serialize(part.Rows);
        }

        store.Append(rows);
    }
}
