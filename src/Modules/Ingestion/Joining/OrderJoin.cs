namespace LiveInsight.Ingestion;

/// <summary>
/// Joins orders and their lines that come in two tables: of one file, or of two files in one folder, in either order.
/// </summary>
/// <param name="folder">Where the file is from. Only the tables of one folder are joined.</param>
/// <param name="kept">The parts of other files; null where nothing may be stored.</param>
internal sealed class OrderJoin(Layouts layouts, ReadOptions options, string folder, Lazy<OrderHalfStore>? kept)
{
    /// <summary>With its id, these say which stored transaction an order is.</summary>
    private static readonly string[] KeyFields = [Field.Time.Name(), Field.Store.Name(), Field.Till.Name()];

    /// <summary>The tables, with the joined lines in place of those that cannot be read alone.</summary>
    public List<PlannedTable> Apply(IReadOnlyList<PlannedTable> tables, string source, List<string> warnings)
    {
        var mayMeet = kept is not null || tables.Any(table => table.Refusal is not null);
        List<OrderHalf> halves = mayMeet && !options.IsReference
            ? [.. tables.Select(table => OrderHalf.Of(table, PlanWith)).OfType<OrderHalf>()]
            : [];
        if (halves.Count == 0)
        {
            return [.. tables];
        }

        List<OrderPart> arrived = [.. halves
            .SelectMany(half =>
            half.Rows.Select(order => new OrderPart(KeyOf(order.Key), half.Side, order.Key, order.Value, source)))
            .GroupBy(part => (part.Key, part.Side), (_, same) => same.Last())];
        var before = (kept?.Value.Exchange(arrived) ?? []).ToDictionary(part => (part.Key, part.Side));
        var current = arrived.UnionBy(before.Values, part => (part.Key, part.Side))
            .ToDictionary(part => (part.Key, part.Side));

        List<FieldValues> joined = [];
        List<OrderPart> waiting = [];
        foreach (var lines in current.Values.Where(part => part.Side == Side.Lines))
        {
            if (current.GetValueOrDefault((lines.Key, Side.Orders)) is { } order)
            {
                joined.AddRange(Moved(before.GetValueOrDefault((lines.Key, Side.Orders)), order));
                joined.AddRange(lines.Rows.Select(line => Join(order, line)));
            }
            else
            {
                waiting.Add(lines);
            }
        }

        warnings.AddRange(WarningsOf(halves, waiting, joined.Count > 0));
        var others = tables.Except(halves.Select(half => half.Table).Where(table => table.Refusal is not null));
        var whole = new Planner(layouts,
            new ReadOptions { Set = new Dictionary<string, string> { ["lines"] = "replace" } });
        return joined.Count == 0 ? [.. others] : [new PlannedTable(new JoinedTable(joined), whole), .. others];
    }

    private static FieldValues Join(OrderPart order, FieldValues line)
    {
        var values = new FieldValues { [Field.Transaction.Name()] = order.Id };
        foreach (var (name, value) in line.Concat(order.Rows[0]))
        {
            values.TryAdd(name, value);
        }

        return values;
    }

    /// <summary>
    /// An order that now has another day or store is another transaction, so the earlier one is made void.
    /// </summary>
    private static IEnumerable<FieldValues> Moved(OrderPart? earlier, OrderPart order)
    {
        static string KeyOf(OrderPart part) =>
            string.Join('\n',
                KeyFields.Select(name => part.Rows[0].GetValueOrDefault(name)?.Split('T')[0].ToUpperInvariant()));

        return earlier is null || KeyOf(earlier) == KeyOf(order)
            ? []
            : [Join(earlier, new FieldValues { [Field.Status.Name()] = "void", [Field.Amount.Name()] = "0" })];
    }

    private static IEnumerable<string> WarningsOf(List<OrderHalf> halves, List<OrderPart> waiting, bool areAnyJoined)
    {
        if (waiting.Count > 0)
        {
            yield return $"{waiting.Sum(part => part.Rows.Count):N0} lines have no date, and are waiting for their "
                + $"orders, such as '{Words.Shown(waiting[0].Id)}'. They count once the table of orders is loaded from "
                + "the same folder. If there is none, give them a date with --set time=2025-03-01.";
        }
        else if (!areAnyJoined && halves.Exists(half => half.Table.Refusal is not null))
        {
            yield return "It lists orders, with no items and no amounts. They count once the table of their lines is "
                + "loaded from the same folder. If a column does hold their amounts, name it with --map amount=COLUMN.";
        }
    }

    private long KeyOf(string id) => KeyHash.Combine(
        NameKey.Of(SaleLine.Store, $"{folder}\n{options.Set.GetValueOrDefault(Field.Store.Name())}\n"),
            NameKey.Of(SaleLine.Transaction, id));

    /// <summary>One map may name the columns of both tables, so each takes those that it has.</summary>
    private Plan PlanWith(PlannedTable table, Field missing)
    {
        var header = table.Table.Header!;
        var own = options with
        {
            Map = options.Map.Where(pair => pair.Value.Length == 0
                || Layout.Find(header, MapText.Leading(pair.Value)) >= 0).ToDictionary(),
            Set = new Dictionary<string,
                string>(options.Set)
            { [missing.Name()] = missing == Field.Time ? "2000-01-01" : "0" },
        };
        return new Planner(layouts, own).Make(table.EvidenceFor(header));
    }
}
