using System.Text.Json;

namespace LiveInsight.Tests.Kafka;

/// <summary>
/// kcat and Debian's python3-avro: a Kafka client and an Avro library that share no code with LiveInsight's own.
/// </summary>
internal static class OtherClients
{
    public static string Kcat => Machine.Require("kcat", "kcat");

    /// <summary>Sends each line as a message.</summary>
    public static void SendLines(KafkaCluster kafka, string topic, string lines) =>
        Machine.Run(Kcat, ["-P", "-b", kafka.Brokers, "-t", topic], lines);

    /// <summary>
    /// Reads a topic of Avro single objects, written by the schemas in the repository. Decimals and times come as text.
    /// </summary>
    public static JsonElement[] ReadSingleObjects(KafkaCluster kafka, string topic) =>
        [.. Python("read", kafka, topic, "", Path.Combine(Machine.Repository, "schemas"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))];

    /// <summary>
    /// Sends records, each a Python expression, behind a registry's id; or with no id as single objects.
    /// </summary>
    public static void SendAvro(KafkaCluster kafka, string topic, string schema, int? id, params string[] records) =>
        Python("send", kafka, topic, string.Join('\n', records), schema, $"{id}");

    private static string Python(string verb, KafkaCluster kafka, string topic, string input, params string[] args)
    {
        Machine.Require("schema.py", "python3-avro", "/usr/lib/python3/dist-packages/avro");
        var script = Path.Combine(Machine.Repository, "tests", "LiveInsight.Tests", "Kafka", "other_clients.py");
        return Machine.Run("/usr/bin/python3", [script, verb, Kcat, kafka.Brokers, topic, .. args], input);
    }
}
