using System.Text.Json;
using YamlDotNet.Serialization;

namespace LiveInsight.Tests.Publishing;

/// <summary><c>docker-compose.yml</c>, as Compose itself resolves it.</summary>
internal static class ComposeFile
{
    private static readonly Lazy<Dictionary<string, JsonElement>> Resolved = new(() =>
    {
        var yaml = Machine.Run(
            Machine.Require("docker-compose", "docker-compose"),
            ["--file", Path.Combine(Machine.Repository, "docker-compose.yml"), "--profile", "workers", "config"]);
        var json = new SerializerBuilder().JsonCompatible().Build()
            .Serialize(new Deserializer().Deserialize<object>(yaml));
        return JsonElement.Parse(json)
            .GetProperty("services")
            .EnumerateObject()
            .ToDictionary(service => service.Name, service => service.Value);
    });

    public static Dictionary<string, JsonElement> Services => Resolved.Value;
}
