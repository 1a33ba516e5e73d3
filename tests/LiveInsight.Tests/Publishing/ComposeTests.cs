using System.Text.Json;
using System.Text.RegularExpressions;
using LiveInsight.Host;
using LiveInsight.Simulation.Demo;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Publishing;

/// <summary>What can be shown of the compose file without a Docker engine.</summary>
public sealed partial class ComposeTests
{
    private static Dictionary<string, JsonElement> Services => ComposeFile.Services;

    [Fact]
    public void Images_are_pinned_and_checked_and_ports_stay_on_loopback()
    {
        var images = Services.Values.Where(service => service.TryGetProperty("image", out _)).ToList();
        Assert.Equal(6, images.Count);
        Assert.All(images, service => Assert.Matches(@":\d+\.\d+", service.Text("image")));
        Assert.All(images,
            service => Assert.NotEmpty(service.GetProperty("healthcheck").GetProperty("test").EnumerateArray()));

        var ports = Services.Values.SelectMany(service => Items(service, "ports")).ToList();
        Assert.All(ports, port => Assert.StartsWith("127.0.0.1:", port));
        Assert.Distinct(ports.Select(port => port.Split(':')[1]));
        Assert.All(
            ["broker", "elasticsearch", "rabbitmq", "postgres", "liveinsight"],
            name => Assert.Contains(Items(Services[name], "volumes"), volume => !volume.StartsWith('/')));

        var dockerfile = File.ReadAllLines(InRepository("Dockerfile"));
        Assert.All(
            dockerfile.Where(line => line.StartsWith("FROM", StringComparison.Ordinal)),
            line => Assert.Matches(@":\d+\.\d+\.\d+", line));
        Assert.Equal("USER $APP_UID", dockerfile.Last(line => line.StartsWith("USER", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("setup")]
    [InlineData("liveinsight")]
    [InlineData("simulator")]
    [InlineData("workers-dashboards")]
    [InlineData("worker-2")]
    public async Task LiveInsight_takes_the_containers_command_and_settings(string name)
    {
        Assert.IsAssignableFrom<CliCommand>(
            new CommandCatalog().Parse(Items(Services[name], "command")).CommandResult.Command);

        using var sandbox = new Sandbox { Adjust = services => services.AddSingleton(new DemoSize(Days: 1)) };
        Assert.Equal(0, (await sandbox.Run("simulate", "--demo", "demo")).Exit);
        foreach (var variable in Services[name].GetProperty("environment").EnumerateObject())
        {
            // Each address must be another container's. The test itself goes to none of them.
            var value = variable.Value.GetString()!;
            Assert.All(
                HostAndPort().Matches(value), address => Assert.Contains(address.Groups[1].Value, Services.Keys));
            sandbox.Variables[variable.Name] = HostAndPort()
                .Replace(value, $"127.0.0.1:{Machine.FreePort()}")
                .Replace("/var/lib/liveinsight-demo", sandbox.PathOf("demo"));
        }

        sandbox.Variables.Remove("LIVEINSIGHT_DATABASE");
        var outcome = await sandbox.Run("views");
        Assert.Equal((0, ""), (outcome.Exit, outcome.Error));

        if (Items(Services[name], "command") is ["serve"])
        {
            // Only a server that has topics to read misses its brokers.
            sandbox.Variables.Remove("LIVEINSIGHT_KAFKA__BROKERS");
            sandbox.Variables.Remove("LIVEINSIGHT_KAFKA_VIEWS__KPIS__FORMAT");
            sandbox.Variables["LIVEINSIGHT_ARCHIVE__TO"] = "lake";
            Assert.Contains("Kafka topics are named", (await sandbox.Run("serve", "--port", "0")).Error);
        }
    }

    [Fact]
    public async Task The_images_health_check_tells_a_ready_server_from_none()
    {
        var line = File.ReadLines(InRepository("Dockerfile"))
            .Single(line => line.TrimStart().StartsWith("CMD [\"bash\"", StringComparison.Ordinal));
        var script = JsonSerializer.Deserialize<string[]>(line.Trim()["CMD ".Length..])![2];
        using var sandbox = new Sandbox();
        sandbox.Configure("access: { require_key: true, admin_key: a-key-for-this-test }");
        await using var server = await sandbox.Serve();
        string Check(int port) =>
            Machine.Run("bash", ["-c", $"LIVEINSIGHT_PORT={port}; ({script}) && echo healthy || echo unhealthy"])
                .Trim();

        Assert.Equal("healthy", Check(server.Address.Port));
        Assert.Equal("unhealthy", Check(Machine.FreePort()));
    }

    [Fact]
    public void No_server_waits_for_Kibana_or_its_import()
    {
        IEnumerable<string> Awaited(string name) => Services[name].TryGetProperty("depends_on", out var others)
            ? others.EnumerateObject().SelectMany(other => Awaited(other.Name).Append(other.Name))
            : [];

        Assert.All(["liveinsight", "simulator", "worker-1"], name => Assert.DoesNotContain("kibana", Awaited(name)));
        Assert.DoesNotContain(
            "kibana", Services["setup"].GetProperty("environment").ToString(), StringComparison.OrdinalIgnoreCase);
    }

    private static string InRepository(string path) => Path.Combine(Machine.Repository, path);

    private static List<string> Items(JsonElement service, string name) =>
        service.TryGetProperty(name, out var list) ? [.. list.EnumerateArray().Select(item => item.ToString())] : [];

    [GeneratedRegex(@"([a-z][a-z-]*):\d{4,5}")]
    private static partial Regex HostAndPort();
}
