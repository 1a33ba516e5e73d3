using LiveInsight.Kafka;
using Microsoft.Extensions.Logging.Abstractions;

namespace LiveInsight.Tests.Kafka;

public sealed class KafkaSettingsTests
{
    [Theory]
    [InlineData("topics: {'my topic': }", "cannot name a topic")]
    [InlineData("topics: {sales: {layout: invoice}}", "Did you mean 'invoices'?")]
    [InlineData("topics: {sales: {set: {stoer: North}}}", "kafka.topics.sales")]
    [InlineData("topics: {sales: }\n  dead_letter: sales", "round for ever")]
    [InlineData("topics: {sales: }\n  schemas: [gone.avsc]", "gone.avsc does not exist")]
    [InlineData("topics: {sales: }\n  properties: {sasl.usrname: me}", "sasl.usrname")]
    [InlineData(
        "topics: {sales: }\n  properties: {security.protocol: SSL, ssl.ca.location: /nowhere/ca.pem}",
        "ca.pem, which does not exist")]
    [InlineData("properties: {auto_offset_reset: latest}", "keeps its positions in the store")]
    [InlineData("schema_registry: localhost:8081", "not a web address")]
    public async Task A_wrong_setting_stops_the_start(string yaml, string complaint)
    {
        using var kafka = KafkaCluster.Mock();
        using var sandbox = new Sandbox();
        kafka.Join(sandbox);
        sandbox.Configure($"kafka:\n  {yaml}");
        var outcome = await sandbox.Run("serve", "--port", "0");
        Assert.Contains(complaint, outcome.Error);
        Assert.Equal(2, outcome.Exit);
    }

    [Fact]
    public async Task Topics_need_brokers()
    {
        using var sandbox = new Sandbox();
        Assert.Contains("Give --kafka HOSTS", (await sandbox.Run("serve", "--port", "0", "--topic", "sales")).Error);
    }

    [Fact]
    public async Task Doctor_and_setup_say_what_is_there_and_what_is_missing()
    {
        using var kafka = KafkaCluster.Mock();
        await using var registry = await RegistryStandIn.StartAsync();
        registry.Credentials = "me:secret";
        var settings = new KafkaSettings
        {
            Brokers = [kafka.Brokers],
            SchemaRegistry = registry.Url,
            Topics = { ["till"] = new() },
        };
        var brokers = new BrokerService(
            settings, new("", ""), new KafkaClients(settings, NullLogger<KafkaClients>.Instance),
            [new OutgoingTopic("kpis", IsCompacted: true)]);
        var schemas = new RegistryService(settings);
        Assert.Contains("no topic kpis, till", await Refusal(brokers.CheckAsync));
        Assert.Contains("HTTP 401", await Refusal(schemas.CheckAsync));

        kafka.NewTopic("till");
        kafka.NewTopic("kpis");
        settings.Properties["basic.auth.user.info"] = registry.Credentials;
        Assert.Contains("1 broker,", await brokers.CheckAsync(default));
        Assert.Contains("there already", await brokers.SetUpAsync(default));
        Assert.Equal(await schemas.SetUpAsync(default), await schemas.SetUpAsync(default));
        Assert.EndsWith("6 subjects", await schemas.CheckAsync(default));
    }

    private static async Task<string> Refusal(Func<CancellationToken, Task<string>> check) =>
        (await Assert.ThrowsAsync<RefusalException>(() => check(default))).Message;
}
