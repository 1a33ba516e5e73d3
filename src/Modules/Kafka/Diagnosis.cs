using System.Net.Sockets;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>Names the cause and the mend where librdkafka's own words do not.</summary>
internal static class Diagnosis
{
    private const int UsualPort = 9092;

    private static readonly string[] FileProperties =
    [
        "ssl.ca.location", "ssl.certificate.location", "ssl.key.location", "ssl.keystore.location", "ssl.crl.location"
    ];

    private static readonly string[] TellingWords =
        ["authenticat", "certificate verify", "mechanism", "SASL Handshake"];

    public static void RequireFiles(Dictionary<string, string> config)
    {
        foreach (var name in FileProperties)
        {
            if (config.GetValueOrDefault(name) is { Length: > 0 } path and not "probe" && !Path.Exists(path))
            {
                throw new UsageException(
                    $"kafka.properties: {name} names {Path.GetFullPath(path)}, which does not exist.");
            }
        }
    }

    /// <summary>For a client that could not be made.</summary>
    public static string OfProperties(string message) => "kafka.properties: " + message switch
    {
        _ when message.Contains("ssl.key.location failed", StringComparison.Ordinal) =>
            "the key in ssl.key.location cannot be opened. Check ssl.key.password, "
            + $"and that it is the certificate's PEM key. ({message})",
        _ when message.Contains("PKCS#12", StringComparison.Ordinal) =>
            $"the file in ssl.keystore.location cannot be opened. Check ssl.keystore.password. ({message})",
        _ when message.Contains(".location failed", StringComparison.Ordinal) =>
            $"a certificate file cannot be read, or is not PEM. ({message})",
        _ => $"{message.TrimEnd('.')}. The names are librdkafka's.",
    };

    /// <summary>
    /// A broker that speaks another protocol just hangs up, which the client reports as it does an absent one.
    /// </summary>
    public static string OfSilence(KafkaSettings settings, string cause)
    {
        var isTelling = Array.Exists(TellingWords, word => cause.Contains(word, StringComparison.OrdinalIgnoreCase));
        var isHungUpOn = !cause.Contains("Connect to", StringComparison.Ordinal)
            && !cause.Contains("resolve", StringComparison.Ordinal);
        var protocol = settings.DottedProperties.FirstOrDefault(property => property.Key == "security.protocol").Value
            ?? "PLAINTEXT";
        return !isTelling && isHungUpOn && TakesConnections(settings.Hosts.Split(',')[0])
            ? $"takes connections, but does not answer in {protocol.ToUpperInvariant()}: {cause}. "
                + "Check that security.protocol in kafka.properties is that of this port."
            : $"cannot be reached: {cause}. Check kafka.brokers and kafka.properties.";
    }

    public static string OfReading(Error error, string topic, KafkaClients clients) =>
        error.Code == ErrorCode.TopicAuthorizationFailed
            ? $"{clients.Place} does not let this account read the topic {topic} (topic authorization failed). "
            + "Grant Read on it."
            : $"The topic {topic} cannot be read. {clients.Explain(error)}";

    public static string OfGroup(Error error, string group, KafkaClients clients) =>
        error.Code == ErrorCode.GroupAuthorizationFailed
            ? $"{clients.Place} does not let this account join the group {group} (group authorization failed). "
            + "Grant Read on it."
            : $"The group {group} cannot be joined. {clients.Explain(error)}";

    private static bool TakesConnections(string broker)
    {
        if (!Uri.TryCreate($"tcp://{broker.Trim().Split("://")[^1]}", UriKind.Absolute, out var address))
        {
            return false;
        }

        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        using var probe = new TcpClient();
        try
        {
            probe.ConnectAsync(address.IdnHost, address.Port > 0 ? address.Port : UsualPort, patience.Token).AsTask()
                .GetAwaiter().GetResult();
            return true;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return false;
        }
    }
}
