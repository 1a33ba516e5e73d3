using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text;

namespace LiveInsight.Bench;

/// <summary>
/// Posts sale lines on a fixed schedule, whether or not the server keeps up, and times each post from when it was due
/// to the server-sent event of the commit that held it.
/// </summary>
internal sealed class SalesLoad(ServerProcess server, int linesPerSecond)
{
    private const int PostsPerSecond = 100;
    private const int MostOutstanding = 2000;

    private readonly string name = Guid.NewGuid().ToString("N")[..8];
    private readonly List<(long Revision, TimeSpan At)> events = [];
    private readonly Stopwatch clock = new();

    /// <summary>Gives each post's latency in milliseconds, in the order they were due.</summary>
    public async Task<List<double>> RunAsync(TimeSpan duration)
    {
        using var stream = new StreamReader(await server.Http.GetStreamAsync("/api/v1/stream"));
        using var stop = new CancellationTokenSource();
        using var outstanding = new SemaphoreSlim(MostOutstanding);
        var listening = ListenAsync(stream, stop.Token);
        var (posts, random) = (new Task[(int)(duration.TotalSeconds * PostsPerSecond)], new Random(2));
        clock.Start();
        for (var post = 0; post < posts.Length; post++)
        {
            var body = Body(post, random);
            if (Due(post) - clock.Elapsed is { TotalMilliseconds: >= 1 } wait)
            {
                Thread.Sleep(wait);
            }

            await outstanding.WaitAsync();
            posts[post] = PostAsync(body, outstanding);
        }

        await Task.WhenAll(posts);
        await Task.Delay(500);
        await stop.CancelAsync();
        await listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Each post has a seller of its own, whose row tells the revision that it was committed in.
        var rows =
            (await server.Json($"/api/v1/query/sales?by=seller&measures=lines&revisions=true&where=loyalty={name}"))
            .EnumerateArray().ToList();
        BenchRun.Agree("the lines stored", rows.Sum(row => row.Number("lines")),
            (decimal)posts.Length * (linesPerSecond / PostsPerSecond));
        var revisions = events.ConvertAll(seen => seen.Revision);
        return
        [
            .. rows.Select(row => (Post: int.Parse(row.Text("seller")!, CultureInfo.InvariantCulture),
                Event: revisions.BinarySearch((long)row.Number("revision"))))
                .OrderBy(row => row.Post)
                .Select(row => (events[row.Event < 0 ? ~row.Event : row.Event].At - Due(row.Post)).TotalMilliseconds),
        ];
    }

    private static TimeSpan Due(int post) => TimeSpan.FromSeconds((double)post / PostsPerSecond);

    /// <summary>Receipts of four lines, from 50 stores and 2,000 products.</summary>
    private byte[] Body(int post, Random random)
    {
        var csv =
            new StringBuilder("transaction,time,store,product,category,payment,seller,loyalty,quantity,unit_price\n");
        var time = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        for (var line = 0; line < linesPerSecond / PostsPerSecond; line++)
        {
            var (receipt, product) = ((post * 7) + (line / 4), (int)(2000 * Math.Pow(random.NextDouble(), 2)));
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{name}-{post}-{line / 4},{time},Store {receipt % 50},Product {product},Category "
                + $"{product % 12},{(receipt % 3 == 0 ? "Cash" : "Card")},{post},{name},{1 + (line % 3)},{1 + (product % 40)}.25\n");
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private async Task PostAsync(byte[] body, SemaphoreSlim outstanding)
    {
        try
        {
            for (var attempt = 0; attempt < 600; attempt++, await Task.Delay(100))
            {
                using var reply = await server.Http.PostAsync("/api/v1/sales",
                    new ByteArrayContent(body) { Headers = { ContentType = new("text/csv") } });
                if (reply.StatusCode != HttpStatusCode.TooManyRequests)
                {
                    reply.EnsureSuccessStatusCode();
                    return;
                }
            }
        }
        finally
        {
            outstanding.Release();
        }
    }

    private async Task ListenAsync(StreamReader stream, CancellationToken stop)
    {
        while (await stream.ReadLineAsync(stop) is { } line)
        {
            if (line.StartsWith("id: ", StringComparison.Ordinal))
            {
                events.Add((long.Parse(line.AsSpan(4), CultureInfo.InvariantCulture), clock.Elapsed));
            }
        }
    }
}
