using System.Text.Json;

namespace LiveInsight.Alerts;

/// <summary>How one store's sales reach the server: as they happen, or in batches.</summary>
internal sealed class Feed
{
    public bool IsLive { get; set; }

    /// <summary>The time of the newest sale that has come, in microseconds.</summary>
    public long NewestSale { get; set; }

    /// <summary>The arrivals in a row that held only fresh sales.</summary>
    public int Prompt { get; set; }

    /// <summary>When the latest batches came. For a live store, a backlog that may prove to be the first.</summary>
    public List<DateTimeOffset> Batches { get; set; } = [];
}

/// <summary>
/// Learns each store's feed by watching its sales come in, and keeps that in the store for the next start.
/// </summary>
internal sealed class Arrivals(IStore store, IDeliveries deliveries)
{
    private const string State = "alerts.feeds";
    private const int PromptToBeLive = 3;
    private const int MostBatches = 200;
    private const int DeliveriesSearched = 2_000;

    private static readonly TimeSpan Fresh = TimeSpan.FromMinutes(20);

    // Sales that come this soon after a batch are more of the same batch.
    private static readonly TimeSpan SameBatch = TimeSpan.FromMinutes(10);

    private Dictionary<long, Feed>? feeds;

    /// <summary>Notes what has come since the last call, and gives each store its feed.</summary>
    public void Note(ChainTrade chain, DateTimeOffset now)
    {
        var isStart = feeds is null;
        feeds ??= JsonSerializer.Deserialize<Dictionary<long, Feed>>(
            store.Read(reader => reader.GetState(State)) ?? "{}")!;
        var files = new Lazy<HashSet<long>>(FileDeliveries);
        var hasLearnt = false;
        foreach (var trade in chain.Stores)
        {
            // Until arrivals show better, a file is a batch and a stream is live.
            var isNew = !feeds.ContainsKey(trade.Key);
            var feed = trade.Feed = isNew
                ? feeds[trade.Key] = new Feed { IsLive = !files.Value.Contains(trade.Newest.Delivery) }
                : feeds[trade.Key];
            var before = (feed.IsLive, feed.Batches.LastOrDefault());
            if (trade.Newest.At > feed.NewestSale && !isStart && !(isNew && feed.IsLive))
            {
                Take(feed, isPrompt: now - trade.FirstSaleAfter(feed.NewestSale) <= Fresh, now);
            }

            feed.NewestSale = trade.Newest.At;
            hasLearnt |= isNew || before != (feed.IsLive, feed.Batches.LastOrDefault());
        }

        if (hasLearnt)
        {
            store.Write(writer => writer.SetState(State, JsonSerializer.Serialize(feeds)));
        }
    }

    private static void Take(Feed feed, bool isPrompt, DateTimeOffset now)
    {
        feed.Prompt = isPrompt ? feed.Prompt + 1 : 0;
        if (feed.Prompt >= PromptToBeLive)
        {
            feed.IsLive = true;
            feed.Batches.Clear();
        }
        else if ((!isPrompt || !feed.IsLive) && now - feed.Batches.LastOrDefault() > SameBatch)
        {
            // One late batch is a live store catching up after an outage. Two in a row are how it reports.
            feed.Batches = [.. feed.Batches.TakeLast(MostBatches - 1), now];
            feed.IsLive &= feed.Batches.Count < 2;
        }
    }

    private HashSet<long> FileDeliveries()
    {
        var table = deliveries.List(DeliveriesSearched);
        return [.. table.Rows.Where(row => table.Cell(row, "channel") is "file" or "upload")
            .Select(row => (long)table.Cell(row, "id")!)];
    }
}
