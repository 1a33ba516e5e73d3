using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>Numbered messages in the store. Each subscriber follows them with a cursor of its own.</summary>
internal sealed class Outbox(IEnumerable<Route> routes, TimeProvider time) : IOutbox
{
    public const string Topic = "outbox";

    /// <summary>How long a subscriber may be away and miss nothing.</summary>
    public static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    private const string LastNumber = "alerts.last_letter";

    private static readonly ColumnList List = new();
    private static readonly Column Number = List.Whole("letter");
    private static readonly Column WrittenAt = List.Whole("written_at");
    private static readonly Column Kind = List.Text("kind");
    private static readonly Column Body = List.Text("body");
    private static readonly TableSchema Schema = new("outbox", List.All);

    private bool isEveryoneEnrolled;

    /// <summary>The next messages after a subscriber's cursor; null when it has none yet.</summary>
    public static List<(long Number, Letter Letter)>? Waiting(IStoreReader store, Route route, int most) =>
        store.Counter(CursorOf(route)) is { } after
            ? store.Query(
                "SELECT letter, kind, body FROM outbox WHERE letter > $1 ORDER BY 1 LIMIT $2",
                row => (row.Whole(0), Letter.Parse(row.Text(1)!, row.Text(2)!)),
                after, (long)most)
            : null;

    public static void Advance(IStoreWriter store, Route route, long number) =>
        store.SetCounter(CursorOf(route), Math.Max(number, store.Counter(CursorOf(route)) ?? 0));

    /// <summary>A new subscriber starts from now, not from the beginning.</summary>
    public static void Enrol(IStoreWriter store, Route route)
    {
        if (store.Counter(CursorOf(route)) is null)
        {
            store.SetCounter(CursorOf(route), store.Counter(LastNumber) ?? 0);
        }
    }

    public void Add(IStoreWriter store, OfferTriggered offer) => Add(store, [offer]);

    public void Add(IStoreWriter store, IReadOnlyList<object> messages)
    {
        if (messages.Count == 0)
        {
            return;
        }

        // The first alerts of a run may come before a new subscriber's worker has started.
        if (!isEveryoneEnrolled)
        {
            routes.ToList().ForEach(route => Enrol(store, route));
            store.AfterCommit(() => isEveryoneEnrolled = true);
        }

        var number = store.Counter(LastNumber) ?? 0;
        var rows = new ColumnBatch(Schema, messages.Count);
        foreach (var letter in messages.Select(Letter.Of))
        {
            var row = rows.AddRows();
            rows[Number, row] = ++number;
            rows[WrittenAt, row] = EventTime.Micros(time.GetUtcNow());
            rows.Texts(Kind)[row] = letter.Kind;
            rows.Texts(Body)[row] = letter.ToString();
        }

        store.Append(rows);
        store.SetCounter(LastNumber, number);
        store.Announce(Topic);
    }

    public void Forget(IStoreWriter store, string recipient)
    {
        foreach (var table in (string[])["outbox", "undelivered"])
        {
            var addressed = store.Query(
                $"SELECT DISTINCT body FROM {table} WHERE body LIKE $1", row => row.Text(0)!, "%\"recipients\":[\"%");
            foreach (var body in addressed)
            {
                var offer = (OfferTriggered)Letter.Parse(Letter.Offer, body).Message;
                var others = offer.Recipients.Where(name => !name.Equals(recipient, StringComparison.OrdinalIgnoreCase))
                    .ToList();
                if (others.Count < offer.Recipients.Count)
                {
                    var shorter = Letter.Of(offer with { Recipients = others });
                    store.Execute($"UPDATE {table} SET body = $1 WHERE body = $2", shorter.ToString(), body);
                }
            }
        }
    }

    public void SetAside(IStoreWriter store, Route route, Letter letter, string reason) =>
        store.Execute(
            "INSERT INTO undelivered VALUES ($1, $2, $3, $4)", route.Name, EventTime.Micros(time.GetUtcNow()), reason,
            letter.ToString());

    private static string CursorOf(Route route) => $"alerts.cursor.{route.Name}";
}
