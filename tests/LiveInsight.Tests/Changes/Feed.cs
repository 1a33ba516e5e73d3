using System.Text;
using System.Text.Json;

namespace LiveInsight.Tests.Changes;

/// <summary>A Kafka message; a null value is a tombstone.</summary>
internal sealed record Sent(string Topic, string? Key, string? Value);

/// <summary>
/// Writes messages in the shapes that Debezium 3.7 was recorded sending, with schemas off and decimals as text.
/// </summary>
internal sealed class Feed(string database = "shop")
{
    private long lsn = 1_000;

    public static string Json(object? value) => JsonSerializer.Serialize(value);

    /// <summary>Hands messages to a server as its Kafka consumer does, each topic's in one submission.</summary>
    public static async Task<Ledger> SendAsync(TestServer server, params IEnumerable<Sent> messages)
    {
        var ledger = default(Ledger);
        foreach (var topic in messages.GroupBy(message => message.Topic))
        {
            var plain = server.Get<IStreamDecoders>().Create(new ReadOptions(), messagesStandAlone: true);
            var changes = server.Get<IChangeDecoders>().Create(topic.Key, new ReadOptions(), plain);
            foreach (var (offset, message) in topic.Index())
            {
                var (key, value) =
                    (Encoding.UTF8.GetBytes(message.Key ?? ""), Encoding.UTF8.GetBytes(message.Value ?? ""));
                var place = new MessagePlace(offset, Random.Shared.NextInt64());
                if (!changes.TryAdd(new MessagePart(key), new MessagePart(value), movesKey: false, place))
                {
                    plain.Add(value, place);
                }
            }

            var parcel = plain.Flush();
            parcel.Deferred = changes.Flush();
            ledger += (await server.Submit(
                new Submission(new Delivery("kafka", topic.Key), parcel) { IsStreamed = true })).Ledger;
        }

        return ledger;
    }

    public Sent Insert(string table, object row) => Event(table, "c", IdOf(row), before: null, row);

    public Sent Update(string table, object row) => Event(table, "u", IdOf(row), before: null, row);

    /// <summary>PostgreSQL's <c>before</c> holds the key, and placeholders for the rest.</summary>
    public Sent[] Delete(string table, long id)
    {
        var delete = Event(table, "d", id, new { id, store = "", status = "draft" }, after: null);
        return [delete, delete with { Value = null }];
    }

    public Sent Truncate(string table) => Event(table, "t", 0, before: null, after: null) with { Key = null };

    private static long IdOf(object row) => JsonSerializer.SerializeToElement(row).GetProperty("id").GetInt64();

    private Sent Event(string table, string op, long id, object? before, object? after)
    {
        lsn += 8;
        var source = new
        {
            connector = "postgresql",
            name = database,
            ts_us = 1_750_000_000_000_000 + lsn,
            schema = "public",
            table,
            lsn,
        };
        return new Sent(
            $"{database}.public.{table}", Json(new { id }), Json(new { before, after, source, op, ts_ms = 1 }));
    }
}

internal static class Books
{
    /// <summary>Such as "Harbour 12.50, Market 3.00".</summary>
    public static async Task<string> Sales(
        this TestServer server, string by, string measure = "revenue", string more = "")
    {
        var rows = await server.Rows(
            $"/api/v1/query/sales?{(by == "day" ? "window=day" : $"by={by}")}&measures={measure}{more}");
        return string.Join(", ", rows.Select(row => FormattableString.Invariant(
            $"{(by == "day" ? row.Text("window_start")![5..10] : row.Text(by))} {row.Number(measure):0.00}"))
            .Order(StringComparer.Ordinal));
    }

    public static async Task<string> Reasons(this TestServer server) =>
        string.Join('\n', (await server.Rows("/api/v1/rejects")).Select(row => row.Text("reason")));

    public static string Remembered(this TestServer server) =>
        string.Concat(
            server.Get<IStore>().Read(store => store.Query("SELECT cells FROM source_rows", row => row.Text(0))));
}
