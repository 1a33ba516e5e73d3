using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using LiveInsight.Sources;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using static LiveInsight.Tests.Sources.SourceChecks;

namespace LiveInsight.Tests.Sources;

public sealed class PostTests
{
    private const string Sales = "/api/v1/sales";
    private const string Untimed = """{"store":"Harbour","amount":5}""";

    [Fact]
    public async Task Every_kind_and_format_is_answered_with_its_ledger()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();

        Assert.Equal("""{"received":1,"accepted":1,"duplicates":0,"rejected":0}""",
            (await server.Post(Sales, Json(1))).ToString());
        Assert.Equal(new Ledger(2, 1, 1, 0), (await server.Post(Sales, $"[{Json(1)},{Json(2)}]")).AsLedger());
        Assert.Equal(new Ledger(1, 1, 0, 0),
            (await server.Post(Sales, Header + Csv(4), "application/x-www-form-urlencoded")).AsLedger());
        var partly = await server.Post(
            Sales, $"{Json(8)}\n{{\"store\":\"Harbour\",\"amount\":\"lots\"}}\n", "application/x-ndjson");
        Assert.Equal(
            (new Ledger(2, 1, 0, 1), "line 2"), (partly.AsLedger(), partly.GetProperty("rejects")[0].Text("position")));
        Assert.Equal(15, await server.Revenue());

        Assert.Equal(1, (await server.Post("/api/v1/stock", """{"store":"Harbour","sku":"007","on_hand":12}"""))
            .AsLedger().Accepted);
        Assert.Equal(1, (await server.Post("/api/v1/sightings", """{"device":"CE-F2-94-BD-00-B7","zone":"1"}"""))
            .AsLedger().Accepted);

        await server.Post(
            $"{Sales}?map=amount=xyz&map=time=at&set=store=Hill&timezone=Asia/Tokyo&date_order=mdy",
            "at,xyz\n03/02/2025 08:30,16\n",
            "text/csv");
        var hill = Assert.Single(await server.Rows("/api/v1/query/sales?where=store=Hill&window=1m"));
        Assert.Equal(("2025-03-02T08:30:00+09:00", 16), (hill.Text("window_start"), hill.Number("revenue")));
        await Refused(
            HttpStatusCode.BadRequest, "Did you mean 'timezone'?",
            server.Http.PostAsync($"{Sales}?timezon=UTC", new StringContent(Json(3))));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_retry_with_the_same_key_counts_once_even_at_once_or_after_a_restart_past_midnight(
        StoreKind store)
    {
        using var sandbox = Sandbox.On(store);
        var clock = new FakeTimeProvider(new DateTimeOffset(2025, 3, 1, 23, 59, 0, TimeSpan.Zero));
        sandbox.Clock = clock;
        sandbox.Configure("sources: { keep_keys: 10m }");
        await using (var server = await sandbox.Serve())
        {
            var replies =
                await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => LedgerOf(Send(server, Untimed, key: "k1"))));
            Assert.Equal(new Ledger(8, 1, 7, 0), replies.Aggregate((sum, reply) => sum + reply));
            Assert.Equal(1, (await LedgerOf(Send(server, Untimed, key: "k2"))).Accepted);
            await server.Post(Sales, Untimed);
            await server.Post(Sales, Untimed);
            Assert.Equal(20, await server.Revenue());
        }

        clock.Advance(TimeSpan.FromMinutes(5));
        await using var again = await sandbox.Serve();
        Assert.Equal(new Ledger(1, 0, 1, 0), await LedgerOf(Send(again, Untimed, key: "k1")));
        await Refused(HttpStatusCode.UnprocessableEntity, "another body", Send(again, Json(9), key: "k1"));
        Assert.Equal(20, await again.Revenue());

        Assert.Equal(2, again.Get<IDeliveries>().Positions("passing:").Count);
        await Eventually.True(() =>
        {
            clock.Advance(TimeSpan.FromMinutes(10));
            return again.Get<IDeliveries>().Positions("passing:").Count == 0;
        });
    }

    [Fact]
    public async Task Gzip_is_unpacked_whole_or_not_at_all_and_within_the_limit()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("sources: { max_body_mb: 1 }");
        await using var server = await sandbox.Serve();
        var many = Gzip(Header + string.Concat(Enumerable.Range(10, 500).Select(Csv)));

        Assert.Equal(2, (await LedgerOf(Send(server, [.. Gzip(Header + Csv(1)), .. Gzip(Csv(2))], "gzip"))).Accepted);
        await Refused(HttpStatusCode.BadRequest, "not a whole gzip", Send(server, many[..(many.Length / 2)], "gzip"));
        await Refused(
            HttpStatusCode.BadRequest, "not a whole gzip", Send(server, Encoding.UTF8.GetBytes(Json(4)), "gzip"));
        await Refused(HttpStatusCode.UnsupportedMediaType, "Use gzip", Send(server, many, "br"));
        await Refused(
            HttpStatusCode.RequestEntityTooLarge, "max_body_mb", Send(server, new byte[(1 << 20) + 1], "identity"));
        for (var attempt = 0; attempt < 6; attempt++)
        {
            await Refused(HttpStatusCode.RequestEntityTooLarge, "max_body_mb",
                Send(server, Gzip(new string(' ', 2 << 20)), "gzip"));
        }

        Assert.Equal(new Ledger(2, 2, 0, 0), await server.Ledger());
    }

    [Fact]
    public async Task A_full_pipeline_answers_429_and_takes_nothing()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure("pipeline: { queue_records: 1 }");
        await using var server = await sandbox.Serve();
        using var release = new ManualResetEventSlim();
        var held = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var writer = Task.Run(() => server.Get<IStore>().Write(_ =>
        {
            held.SetResult();
            release.Wait(TimeSpan.FromMinutes(2));
        }));
        await held.Task;

        var posts = Enumerable.Range(1, 8).Select(number => Send(server, Json(number), key: $"k{number}")).ToList();
        var first = await await Task.WhenAny(posts);
        release.Set();
        await writer;

        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)),
            (first.StatusCode, first.Headers.RetryAfter?.Delta));
        foreach (var (index, _) in (await Task.WhenAll(posts)).Index().Where(post => !post.Item.IsSuccessStatusCode))
        {
            Assert.Equal(1, (await LedgerOf(Send(server, Json(index + 1), key: $"k{index + 1}"))).Accepted);
        }

        Assert.Equal(new Ledger(8, 8, 0, 0), await server.Ledger());
    }

    [Fact]
    public void A_caller_with_a_store_limit_posts_only_for_those_stores()
    {
        static Parcel From(params string?[] stores) =>
            Line.Submission(stores.Select(store => new Line(DateTimeOffset.UnixEpoch, 1) { Store = store })).Parcel;
        static string Refusal(Parcel parcel, params string[] stores) =>
            Assert.Throws<BadHttpRequestException>(
                () => StoreLimit.Apply(parcel, new Caller("till", stores))) is { StatusCode: 403 } error
                ? error.Message
                : "";

        var own = From("HARBOUR", null);
        StoreLimit.Apply(own, new Caller("till", ["Harbour"]));

        Assert.Equal(NameKey.Of(SaleLine.Store, "Harbour"), own.Batches[0][SaleLine.Store, 1]);
        Assert.Contains("line 2 is for 'Hill'", Refusal(From("Harbour", "Hill"), "Harbour"));
        Assert.Contains("names no store", Refusal(From("Harbour", null), "Harbour", "Hill"));
    }

    private static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private static Task<HttpResponseMessage> Send(TestServer server, string body, string key) =>
        server.Http.SendAsync(new(
            HttpMethod.Post, Sales)
        { Content = new StringContent(body), Headers = { { "Idempotency-Key", key } } });

    private static Task<HttpResponseMessage> Send(TestServer server, byte[] body, string encoding) =>
        server.Http.SendAsync(new(HttpMethod.Post, Sales)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentEncoding = { encoding } } },
            Headers = { ExpectContinue = true },
        });

    private static async Task<Ledger> LedgerOf(Task<HttpResponseMessage> sent)
    {
        var body = await (await sent).Content.ReadAsStringAsync();
        Assert.True((await sent).IsSuccessStatusCode, body);
        return JsonElement.Parse(body).AsLedger();
    }

    private static async Task Refused(HttpStatusCode status, string words, Task<HttpResponseMessage> sent)
    {
        Assert.Contains(words, JsonElement.Parse(await (await sent).Content.ReadAsStringAsync()).Text("detail"));
        Assert.Equal(status, (await sent).StatusCode);
    }
}
