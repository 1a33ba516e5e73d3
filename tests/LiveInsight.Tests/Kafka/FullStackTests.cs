using System.Globalization;

namespace LiveInsight.Tests.Kafka;

public sealed class FullStackTests
{
    [Fact]
    public async Task A_file_replayed_as_Avro_sums_the_same_in_the_store_Elasticsearch_and_Parquet_across_faults()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        await using var registry = await RegistryStandIn.StartAsync();
        await using var search = await ElasticsearchCluster.StandInAsync();
        kafka.Join(sandbox);
        search.Join(sandbox);

        // The mock hands out one batch a fetch, so small batches and a delay keep the reader at work.
        sandbox.Configure($$"""
            kafka:
              schema_registry: {{registry.Url}}
              properties: {batch.num.messages: 1, reconnect.backoff.max.ms: 200}
              topics: {retail: }
            elasticsearch: {views: [daily-revenue, units-by-product]}
            archive: {to: lake, interval: 50ms}
            """);
        var (lines, revenue) = WriteShopsExport(sandbox);
        var replay = await sandbox.Run("replay", "retail.csv", "--kafka", kafka.Brokers, "--topic",
            kafka.NewTopic("retail", partitions: 2));
        Assert.True(replay.Exit == 0, replay.Error);
        Assert.All(kafka.Read("retail"), message => Assert.Equal(0, message.Value![0]));
        using var broker = new BrokerProxy(kafka) { FetchDelay = TimeSpan.FromMilliseconds(200) };
        sandbox.Variables["LIVEINSIGHT_KAFKA__BROKERS"] = broker.Brokers;

        using (var doomed = await ServerProcess.Serve(sandbox))
        {
            await Eventually.True(async () => (await search.Documents("daily-revenue")).Count > 0
                && ArchiveReader.Sales(sandbox.PathOf("lake")).Lines > 0);
            doomed.Kill();
        }

        var atKill = (await sandbox.Rows("query", "sales")).Single().Number("lines");
        Assert.InRange(atKill, 1, lines - 1);

        search.Faults.RejectsItems = true;
        await using var server = await sandbox.Serve();
        await Eventually.True(
            () => server.Get<IDeliveries>().Overall().Received > atKill && search.Faults.Answered(429) > 0);
        broker.Down();
        await server.Is("Kafka", Condition.Degraded);
        Assert.InRange(server.Get<IDeliveries>().Overall().Received, 1, lines - 1);

        broker.FetchDelay = TimeSpan.Zero;
        broker.Up();
        await server.Reaches(Ledger.Of(lines, 0, 0));
        Assert.Equal(revenue, (await server.Rows("/api/v1/query/sales")).Single().Number("revenue"));
        Assert.InRange(await search.Sum("daily-revenue", "lines"), 1, lines - 1);

        search.Faults.RejectsItems = false;
        await Eventually.Equal(
            (lines, revenue), async () =>
                ((int)await search.Sum("daily-revenue", "lines"), await search.Sum("daily-revenue", "revenue")));
        await Eventually.Equal(revenue, () => search.Sum("units-by-product", "revenue"));
        await Eventually.Equal((lines, revenue),
            () => Task.FromResult(
                ArchiveReader.Sales(sandbox.PathOf("lake")) is var sums ? ((int)sums.Lines, sums.Revenue) : default));
    }

    /// <summary>In the Online Retail layout, unsorted, with returns, and with identical lines far apart.</summary>
    private static (int Lines, decimal Revenue) WriteShopsExport(Sandbox sandbox)
    {
        var random = new Random(1);
        var lines =
            Enumerable.Range(0, 6000).Select(_ => (Invoice: random.Next(1500), Item: random.Next(6))).Select(line =>
        {
            var (quantity, price) = (line.Invoice % 9 == 0 ? -2 : 3, 0.85m + (line.Item * 1.1m));
            var time = new DateTime(2011, 3, 1, 9, 0, 0).AddMinutes(line.Invoice * 3);
            return (Amount: quantity * price, Text: string.Create(
                CultureInfo.InvariantCulture,
                $"{(quantity < 0 ? "C" : "")}{540_000 + line.Invoice},{85_000 + line.Item}A,MUG "
                + $"{line.Item},{quantity},{time:yyyy-MM-dd HH:mm:ss},{price},17850.0,France"));
        }).ToList();
        sandbox.Write(
            "retail.csv", "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country\n"
            + string.Join('\n', lines.Select(line => line.Text)));
        return (lines.Count, lines.Sum(line => line.Amount));
    }
}
