namespace LiveInsight.Sources;

/// <summary>Makes one record with nested lines of an order's row and its lines' rows.</summary>
internal sealed class OrderJoiner(Resolution work)
{
    private const string List = "lines";

    private static readonly HashSet<string?> OfOrder =
        ["time", "date", .. SaleLine.Fields.Where(field => field.IsOfTransaction).Select(field => field.Name)];

    private readonly Dictionary<string, bool> voidStatuses = [];

    /// <summary>
    /// The rows of one table refer to the other's by a number that both hold, not by its primary key.
    /// </summary>
    public static bool IsByNumber(SourceTable orders, SourceTable children) =>
        children.Shape!.Reference!.Equals(orders.Shape!.Reference, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Where an order's key has several columns, such as the store and a number, its lines hold them all.
    /// </summary>
    public static bool SharesKey(SourceRow order, SourceTable orders, SourceRow child) =>
        orders.Shape!.Key.Count < 2 || orders.Shape.Key
            .Where(
                column => child.Cells.ContainsKey(column) && !column.Equals("id", StringComparison.OrdinalIgnoreCase))
            .All(column => child.Cells.Text(column) == order.Cells.Text(column));

    public bool Counts(SourceRow line)
    {
        var table = work.Tables[line.Table];
        var statuses =
            line.Cells.Keys.Where(column => FieldOf(table, column) == "status" && !TableNames.MarksVoid(column));
        return line.State != RowState.Deleted && !VoidMarks.AreSet(line.Cells, table)
            && !statuses.Select(line.Cells.Text).Any(IsVoid);
    }

    public (NestedRecord Record, Func<StoredOptions> Options) Join(
        SourceRow order, SourceTable orders, List<SourceRow> lines)
    {
        var linesTable = work.Tables[lines[0].Table];
        var head = VoidMarks.Without(order.Cells, orders).Without(column => IsLeftToLines(orders, column));
        head["transaction"] = TransactionOf(order, orders, linesTable);
        var stated = head.Keys.Select(column => FieldOf(orders, column)).Where(OfOrder.Contains).ToHashSet();
        stated.UnionWith(orders.Shape!.HasTime ? ["time", "date"] : []);

        // In the order of their ids, so that the last one always takes what is left of a shared discount.
        var items = lines.Select(line => ItemOf(line, stated))
            .OrderBy(item => item.Text("line_id")!.Length)
            .ThenBy(item => item.Text("line_id"), StringComparer.Ordinal).ToList();
        var record = new NestedRecord(
            new RecordShape([.. head.Keys, List]), [.. head.Values, items.ConvertAll(item => item.ToRecord())]);
        return (record, () => Merge(orders.Options, linesTable.Options, head, items[0]));
    }

    /// <summary>
    /// Receipt numbers can repeat where primary keys cannot, so the key is used unless something says otherwise.
    /// </summary>
    private static string? TransactionOf(SourceRow order, SourceTable orders, SourceTable lines)
    {
        if (orders.Options.Map.GetValueOrDefault("transaction") is { } column && order.Cells.ContainsKey(column))
        {
            return order.Cells.Text(column);
        }

        return IsByNumber(orders, lines) ? order.Cells.Text(orders.Shape!.Reference!) : orders.Shape!.IdOf(order.Cells);
    }

    /// <summary>Each source's map names its own columns, and a map that both share names either's.</summary>
    private static StoredOptions Merge(StoredOptions orders, StoredOptions lines, RowCells head, RowCells item)
    {
        var map = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (field, column) in orders.Map.Where(pair => pair.Value is "" || head.ContainsKey(pair.Value)))
        {
            map[field] = column;
        }

        foreach (var (field, column) in lines.Map.Where(pair => pair.Value is "" || item.ContainsKey(pair.Value)))
        {
            map[field] = column.Length == 0 ? "" : $"{List}.{column}";
        }

        map["transaction"] = "transaction";
        var set = lines.Set.UnionBy(orders.Set, pair => pair.Key, StringComparer.OrdinalIgnoreCase).ToDictionary();
        return new StoredOptions(null, map, set, orders.DateOrder ?? lines.DateOrder);
    }

    private bool IsLeftToLines(SourceTable orders, string column) => FieldOf(orders, column) switch
    {
        "transaction" or "sku" or "product" or "quantity" or "unit_price" or "line_id" => true,
        null => orders.Shape!.Key.Contains(column),
        _ => false,
    };

    /// <param name="stated">The fields that the order states, which its lines then leave to it.</param>
    private RowCells ItemOf(SourceRow line, HashSet<string?> stated)
    {
        var table = work.Tables[line.Table];
        bool IsLeftOut(string column) => FieldOf(table, column) switch
        {
            "transaction" or "status" or "line_id" or "updated_at" => true,
            null => column == table.Shape!.Reference || column is "id"
                || (stated.Contains("time") && TableShape.IsDated(line.Cells[column])),
            var field => stated.Contains(field) && !SourceColumns.IsBareName(column),
        };

        var item = VoidMarks.Without(line.Cells, table).Without(IsLeftOut);
        item["line_id"] = table.Shape!.IdOf(line.Cells);
        return item;
    }

    private bool IsVoid(string? status)
    {
        if (status is not null && !voidStatuses.ContainsKey(status))
        {
            voidStatuses[status] = work.Mappers.IsVoid(status);
        }

        return status is not null && voidStatuses[status];
    }

    private string? FieldOf(SourceTable table, string column) => work.Columns.FieldOf(table, column);
}
