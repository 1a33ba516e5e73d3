using System.Text.Json;

namespace LiveInsight.Forecasting.Serving;

/// <summary>A result row: its dimensions, its measures, and its window if it has one.</summary>
internal sealed record KeptRow(
    Dictionary<string, string?> Names, Dictionary<string, decimal> Numbers, DateTimeOffset? Start = null)
{
    public static KeptRow Of(ResultTable table, object?[] row)
    {
        var cells = table.Columns.Zip(row).ToList();
        return new KeptRow(
            cells.Where(cell => cell.Second is string).ToDictionary(cell => cell.First, cell => (string?)cell.Second),
            cells.Where(cell => cell.Second is decimal or int)
                .ToDictionary(cell => cell.First, cell => Convert.ToDecimal(cell.Second, null)),
            table.Cell(row, ResultTable.WindowStart) as DateTimeOffset?);
    }
}

/// <summary>
/// The results of the last good training. They are in the store, so they outlast a restart and every process serves the
/// same.
/// </summary>
internal sealed class KeptResults(IStore store) : IEraser
{
    public const string Forecasts = "forecasts";
    public const string Recommendations = "recommendations";
    public const string Segments = "segments";
    public const string Demand = "demand";

    public static readonly Migrations Migrations = new(
        "forecasting", new Migration("CREATE TABLE advice (dataset TEXT, part TEXT, customer BIGINT, content TEXT)"));

    private static readonly ColumnList List = new();
    private static readonly Column Dataset = List.Text("dataset");
    private static readonly Column Part = List.Text("part");
    private static readonly Column Customer = List.Whole("customer");
    private static readonly Column Content = List.Text("content");
    private static readonly TableSchema Schema = new("advice", List.All);

    public List<KeptRow> Read(string dataset, CancellationToken cancel) => store.Read(
        reader => reader.Query(
            "SELECT content FROM advice WHERE dataset = $1", row => JsonSerializer.Deserialize<KeptRow>(row.Text(0)!)!,
            dataset),
        cancel);

    public List<KeptRow> Read(string dataset, string part) => store.Read(reader => reader.Query(
        "SELECT content FROM advice WHERE dataset = $1 AND part = $2",
        row => JsonSerializer.Deserialize<KeptRow>(row.Text(0)!)!, dataset, part));

    /// <param name="erasure">
    /// The revision of the last erasure when work on the rows began. After another, they may name someone who is gone.
    /// </param>
    public void Replace(string dataset, string part, IEnumerable<KeptRow> rows, long erasure)
    {
        var batch = new ColumnBatch(Schema);
        foreach (var kept in rows)
        {
            var row = batch.AddRows();
            batch.Texts(Dataset)[row] = dataset;
            batch.Texts(Part)[row] = part;
            batch.Texts(Content)[row] = JsonSerializer.Serialize(kept);
            batch[Customer, row] = NameKey.Of(SaleLine.Customer, kept.Names.GetValueOrDefault("customer"));
        }

        store.Write(writer =>
        {
            if (writer.RevisionOf(Topics.Erasure) != erasure)
            {
                throw new RefusalException("A customer was erased meanwhile, so the results are worked out again.");
            }

            if (writer.Execute("DELETE FROM advice WHERE dataset = $1 AND part = $2", dataset, part) + batch.Count > 0)
            {
                writer.Announce(dataset);
            }

            if (batch.Count > 0)
            {
                writer.Append(batch);
            }
        });
    }

    public List<string> Parts(string dataset) =>
        store.Read(reader =>
            reader.Query("SELECT DISTINCT part FROM advice WHERE dataset = $1", row => row.Text(0)!, dataset));

    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        var customer = NameKey.Of(SaleLine.Customer, id);
        if (kind == Person.Customer && customer != NameKey.Unknown
            && store.Execute("DELETE FROM advice WHERE customer = $1", customer) > 0)
        {
            store.Announce(Recommendations);
            store.Announce(Forecasts);
        }

        return null;
    }
}
