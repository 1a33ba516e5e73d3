using System.Globalization;

namespace LiveInsight.Tests.Changes;

/// <summary>
/// A till's two tables under seeded edits, with the messages that they send and the books that they end with.
/// </summary>
internal sealed class ChangingShop(int seed)
{
    private static readonly string[] Products = ["Tea", "Jam", "Mug"];
    private static readonly string[] Statuses = ["draft", "paid", "paid", "paid", "cancelled"];

    private readonly Random random = new(seed);
    private readonly Feed feed = new($"shop{seed}");
    private readonly Dictionary<long, Order> orders = [];
    private readonly Dictionary<long, Line> lines = [];
    private long lastId;

    public List<Sent> Messages { get; } = [];

    /// <summary>With a time of their own, lines can be counted before any order has come.</summary>
    private bool LinesHaveTimes => seed % 2 == 1;

    public IEnumerable<(string Store, string Day, string Product, long Order, decimal Amount)> Sales =>
        from line in lines.Values
        let order = orders[line.Order]
        where order.Status == "paid" && !line.IsVoid
        select (order.Store, $"03-0{order.Day}", line.Product, order.Id, line.Quantity * 1.25m);

    public void Step()
    {
        var order = orders.Count > 0 ? orders.Values.ElementAt(random.Next(orders.Count)) : null;
        var line = lines.Count > 0 ? lines.Values.ElementAt(random.Next(lines.Count)) : null;
        switch (random.Next(12))
        {
            case < 4 when order is not null: Put(NewLine(++lastId, order.Id), isNew: true); break;
            case 4 or 5 when order is not null: Put(NewOrder(order.Id), isNew: false); break;
            case 6 when line is not null: Put(NewLine(line.Id, line.Order), isNew: false); break;
            case 7 when line is not null: Put(line with { Order = order!.Id }, isNew: false); break;
            case 8 when line is not null: Delete(line); break;
            case 9 when order is not null && random.Next(2) == 0:
                orders.Remove(order.Id);
                Messages.AddRange(feed.Delete("orders", order.Id));
                lines.Values.Where(one => one.Order == order.Id).ToList().ForEach(Delete);
                break;
            default: Put(NewOrder(++lastId), isNew: true); break;
        }
    }

    private static long Micros(int day) => EventTime.Micros(new DateTime(2025, 3, day, 10, 0, 0));

    private Order NewOrder(long id) =>
        new(id, $"S{seed}-{random.Next(2)}", random.Next(1, 4), Statuses[random.Next(Statuses.Length)]);

    private Line NewLine(long id, long order) =>
        new(id, order, Products[random.Next(3)], random.Next(1, 9), random.Next(8) == 0);

    private void Put(Order order, bool isNew)
    {
        orders[order.Id] = order;
        var row = new { id = order.Id, store = order.Store, created_at = Micros(order.Day), status = order.Status };
        Messages.Add(isNew ? feed.Insert("orders", row) : feed.Update("orders", row));
    }

    private void Put(Line line, bool isNew)
    {
        lines[line.Id] = line;
        var row = new Dictionary<string, object>
        {
            ["id"] = line.Id,
            ["order_id"] = line.Order,
            ["product"] = line.Product,
            ["quantity"] = line.Quantity,
            ["total"] = (line.Quantity * 1.25m).ToString(CultureInfo.InvariantCulture),
            ["is_void"] = line.IsVoid,
            [LinesHaveTimes ? "created_at" : "note"] = Micros(9),
        };
        Messages.Add(isNew ? feed.Insert("order_lines", row) : feed.Update("order_lines", row));
    }

    private void Delete(Line line)
    {
        lines.Remove(line.Id);
        Messages.AddRange(feed.Delete("order_lines", line.Id));
    }

    private sealed record Order(long Id, string Store, int Day, string Status);

    private sealed record Line(long Id, long Order, string Product, int Quantity, bool IsVoid);
}
