using System.Net;
using System.Security.Cryptography;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using LiveInsight.Kafka;
using LiveInsight.Tests.Publishing;
using Microsoft.Extensions.Logging.Abstractions;
using static LiveInsight.Tests.Kafka.ReadingTests;

namespace LiveInsight.Tests.Kafka;

/// <summary>Missing rights and wrong settings, with the errors that Kafka 4.4 gives for them.</summary>
public sealed class BrokerTroubleTests
{
    [Theory]
    [InlineData(StoreKind.Embedded, "read the topic till")]
    [InlineData(StoreKind.Postgres, "join the group liveinsight")]
    public async Task A_missing_right_fails_doctor_and_stays_on_the_board_until_reading_succeeds(
        StoreKind store, string complaint)
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = Sandbox.On(store);
        kafka.Join(sandbox);
        sandbox.Configure("kafka: { topics: { till: }, properties: { fetch.error.backoff.ms: 10 } }");
        Array.ForEach(["till", "liveinsight.alerts", "liveinsight.offers"], topic => kafka.NewTopic(topic));
        kafka.Produce("till", Sale(1));
        var (request, error) = store == StoreKind.Embedded
            ? (KafkaRequest.Fetch, ErrorCode.TopicAuthorizationFailed)
            : (KafkaRequest.FindCoordinator, ErrorCode.GroupAuthorizationFailed);
        kafka.Faults.Fail(request, [.. Enumerable.Repeat(error, 2000)]);
        var findings = (await sandbox.Run("doctor", "--format", "csv")).Out;
        Assert.True(findings.Contains(complaint, StringComparison.Ordinal), findings);

        await using var server = await sandbox.Serve();
        await server.Complains("Kafka", complaint);
        await Task.Delay(BrokerWatch.TroubleInterval * 2.5);
        Assert.DoesNotContain("Kafka is working again", server.Log);

        kafka.Faults.StopFailing(request);
        await server.Is("Kafka", Condition.Working);
    }

    [Fact]
    public async Task Doctor_tells_a_hidden_topic_an_unwritable_one_and_an_uncompacted_one()
    {
        using var kafka = KafkaCluster.Mock();
        using var proxy = new BrokerProxy(kafka);
        var settings = new KafkaSettings { Brokers = [proxy.Brokers], Topics = { [kafka.NewTopic("till")] = new() } };
        var service = Service(settings, new OutgoingTopic(kafka.NewTopic("kpis"), IsCompacted: true));

        kafka.Faults.Refuse("till", ErrorCode.TopicAuthorizationFailed);
        Assert.Contains("hides the topic till", await Refusal(service));
        kafka.Faults.Refuse("till", ErrorCode.NoError);
        proxy.AuthorizedOperations = (1 << (int)AclOperation.Read) | (1 << (int)AclOperation.Describe);
        Assert.Matches(
            "does not let this account write to the topic kpis.*kpis is not compacted", await Refusal(service));

        proxy.AuthorizedOperations |= 1 << (int)AclOperation.Write;
        proxy.Policies["kpis"] = proxy.Policies["till"] = "compact";
        Assert.Contains("till is compacted", await service.CheckAsync(default));
    }

    [Fact]
    public async Task Serve_creates_a_views_topic_compacted_refills_a_new_one_and_warns_of_compacted_sales()
    {
        using var kafka = KafkaCluster.Mock();
        using var proxy = new BrokerProxy(kafka) { CreationError = ErrorCode.PolicyViolation };
        using var sandbox = new Sandbox();
        sandbox.Configure("kafka_views: { daily-revenue: { topic: days }, revenue-by-store: { topic: stores } }");
        proxy.Policies[kafka.NewTopic("till")] = proxy.Policies[kafka.NewTopic("stores")] = "compact";
        OtherClients.SendLines(kafka, "till", Sale(3));
        await using var server = await sandbox.Serve("--kafka", proxy.Brokers, "--topic", "till");
        await server.Complains("kafka views", "The topic days does not exist, and could not be created");
        await Eventually.True(() => kafka.Latest("stores").Count == 1);

        proxy.CreationError = ErrorCode.NoError;
        await server.Works("kafka views");
        Assert.Equal(("compact", 3), (proxy.Policies["days"], kafka.Latest("days").Single().Number("revenue")));

        proxy.Policies["stores"] = "delete";
        proxy.CreationError = ErrorCode.TopicAlreadyExists;
        kafka.Faults.DeleteTopic("stores");
        kafka.NewTopic("stores");
        await Eventually.True(() => kafka.Latest("stores").Count == 1);
        await server.Complains("kafka views", "stores is not compacted");
        await Eventually.True(() => server.Log.Contains("till is compacted", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_message_that_times_out_for_want_of_its_topic_says_so()
    {
        using var kafka = KafkaCluster.Mock();
        var settings = new KafkaSettings
        {
            Brokers = [kafka.Brokers],
            Properties = { ["message.timeout.ms"] = "300" },
        };
        using var producer = new KafkaClients(settings, NullLogger<KafkaClients>.Instance)
            .CreateProducer(isForViews: true);
        await producer.SendAsync("nowhere", null, [1], default);
        Assert.Contains("has no such topic", (await Assert.ThrowsAsync<RefusalException>(() =>
            producer.FlushAsync(default))).Message);
    }

    [Theory]
    [InlineData(ErrorCode.InvalidRecord, 1, "{poison")]
    [InlineData(ErrorCode.MsgSizeTooLarge, 3, "")]
    [InlineData(ErrorCode.MsgSizeTooLarge, 1000, null)]
    public async Task A_dead_letter_that_the_broker_will_never_take_does_not_block_its_partition(
        ErrorCode error, int times, string? kept)
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        kafka.Produce(kafka.NewTopic("till"), "{poison", Sale(1));
        sandbox.Configure($"kafka:\n  dead_letter: {kafka.NewTopic("dead")}");
        kafka.Faults.Fail(KafkaRequest.Produce, [.. Enumerable.Repeat(error, times)]);

        // Trying every form of the letter then takes longer than a partition waits in line.
        kafka.Faults.Slow(TimeSpan.FromMilliseconds(kept is null ? 120 : 0));
        await using var server = await sandbox.Serve("--topic", "till");
        await server.Reaches(Ledger.Of(1, 0, 1));

        kafka.Faults.Slow(TimeSpan.Zero);
        Assert.Equal(kept is null ? [] : [$"till/0/0 {kept}"],
            kafka.Read("dead").Select(dead => $"{dead.Key} {dead.Text}"));
        Assert.Equal(kept is null, server.Log.Contains("No dead letter is kept", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_wrong_protocol_a_missing_mechanism_and_a_wrong_key_password_are_named_without_the_secret()
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        await using var tls = new LoopbackServer(
            _ => Task.CompletedTask, Certificates.Issue(sandbox, IPAddress.Loopback));
        await tls.UpAsync();
        using var key = ECDsa.Create();
        var locked = key.ExportEncryptedPkcs8PrivateKeyPem(
            "right", new(PbeEncryptionAlgorithm.Aes128Cbc, HashAlgorithmName.SHA256, 1));
        var wrongPassword = new KafkaSettings
        {
            Brokers = [kafka.Brokers],
            Properties =
                { ["security.protocol"] = "SSL", ["ssl.key.location"] = sandbox.Write("key.pem", locked),
                    ["ssl.key.password"] = "hunter2" },
        };

        // The mock speaks no SASL, which is what the client must then complain of.
        var sasl = new KafkaSettings
        {
            Brokers = [kafka.Brokers],
            Properties =
            {
                ["security_protocol"] = "SASL_PLAINTEXT", ["sasl.mechanism"] = "SCRAM-SHA-512",
                ["sasl.username"] = "me", ["sasl.password"] = "hunter2",
            },
        };

        var complaints = await Task.WhenAll(
            Refusal(Service(new KafkaSettings { Brokers = [new Uri(tls.Url).Authority] })),
            Refusal(
                Service(
                    new KafkaSettings { Brokers = [kafka.Brokers], Properties = { ["security.protocol"] = "ssl" } })),
            Refusal(Service(wrongPassword)),
            Refusal(Service(sasl)));

        Assert.Matches("does not answer in PLAINTEXT.*security.protocol", complaints[0]);
        Assert.Matches("does not answer in SSL.*security.protocol", complaints[1]);
        Assert.Contains("Check ssl.key.password", complaints[2]);
        Assert.Contains("SASL", complaints[3]);
        Assert.DoesNotContain("hunter2", string.Concat(complaints));
    }

    private static BrokerService Service(KafkaSettings settings, params OutgoingTopic[] outgoing) =>
        new(
            settings, new GeneralSettings("", ""), new KafkaClients(settings, NullLogger<KafkaClients>.Instance),
            outgoing);

    private static async Task<string> Refusal(BrokerService service) =>
        (await Record.ExceptionAsync(() => service.CheckAsync(default)))!.Message;
}
