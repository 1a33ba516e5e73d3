using System.Text.RegularExpressions;

namespace LiveInsight.Tests.Manual;

/// <summary>
/// Follows each guide as it is written. Only the addresses differ. In what a command prints, <c>...</c> stands for
/// anything.
/// </summary>
public sealed partial class GuideTests : IAsyncDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly Dictionary<string, string> substitutes = [];
    private TestServer? server;

    [Theory]
    [InlineData("one-shop.md")]
    [InlineData("chain.md")]
    public Task A_guide_can_be_followed(string guide) => FollowAsync(guide);

    [Fact]
    public async Task The_guide_to_the_full_stack_can_be_followed()
    {
        using var kafka = KafkaCluster.Mock();
        await using var search = await ElasticsearchCluster.StandInAsync();
        // The mock cluster cannot create topics for setup.
        Array.ForEach(["sales", "liveinsight.alerts", "liveinsight.offers"], topic => kafka.NewTopic(topic));
        (substitutes["localhost:9092"], substitutes["localhost:9200"]) = (kafka.Brokers, new Uri(search.Url).Authority);
        await FollowAsync("full-stack.md");
        await Eventually.Equal(14.3m, () => search.Sum("revenue-by-store", "revenue"));
        Assert.Equal(2, (await search.Documents("revenue-by-store")).Count);
        await server!.StopAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
        sandbox.Dispose();
    }

    [GeneratedRegex(@"```(?<language>yaml|console)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"^\$ (?<command>.*)\n(?<output>(?:[^$].*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Steps();

    private static bool IsAsShown(string printed, string shown) =>
        Regex.IsMatch(
            printed.Trim(), $"^{Regex.Escape(shown.Trim()).Replace(@"\.\.\.", ".*")}$", RegexOptions.Singleline);

    private async Task FollowAsync(string guide)
    {
        foreach (var file in Directory.GetFiles(Path.Combine(Machine.Repository, "examples", "guides")))
        {
            File.Copy(file, sandbox.PathOf(Path.GetFileName(file)));
        }

        var blocks =
            Blocks().Matches(await File.ReadAllTextAsync(Path.Combine(Machine.Repository, "docs", "guides", guide)));
        Assert.True(blocks.Count > 3);
        foreach (Match block in blocks)
        {
            if (block.Groups["language"].Value == "yaml")
            {
                sandbox.Configure(Substitute(block.Groups["text"].Value));
                continue;
            }

            foreach (Match step in Steps().Matches(block.Groups["text"].Value))
            {
                await CheckAsync(Substitute(step.Groups["command"].Value), step.Groups["output"].Value);
            }
        }
    }

    private string Substitute(string text) =>
        substitutes.Aggregate(text, (done, pair) => done.Replace(pair.Key, pair.Value));

    private async Task CheckAsync(string command, string shown)
    {
        // A reader takes longer between two steps than a message takes to be read from Kafka.
        var mayLag = substitutes.ContainsKey("localhost:9092") && command.Contains(" query ");
        var printed = await RunAsync(command);
        for (var attempt = 0; mayLag && attempt < 300 && !IsAsShown(printed, shown); attempt++)
        {
            await Task.Delay(200);
            printed = await RunAsync(command);
        }

        Assert.True(IsAsShown(printed, shown), $"$ {command}\n{printed}\nThe guide shows:\n{shown}");
    }

    private async Task<string> RunAsync(string command)
    {
        switch (command.Split(' '))
        {
            case ["liveinsight", "serve", .. var options]:
                server = await sandbox.Serve(options);
                substitutes["localhost:8080"] = server.Address.Authority;
                return "";
            case ["liveinsight", .. var args]:
                var outcome = await sandbox.Run(args);
                Assert.True(outcome.Exit == 0, $"$ {command}\n{outcome.Out}{outcome.Error}");
                if (args[0] == "keys")
                {
                    substitutes["$KEY"] = outcome.Out.Split((char[])[' ', '\n']).MaxBy(word => word.Length)!;
                }

                return outcome.Out;
            case var words:
                Machine.Require(words[0], debianPackage: words[0]);
                return Machine.Run("bash", ["-c", $"cd \"$0\" && {command}", sandbox.Folder]);
        }
    }
}
