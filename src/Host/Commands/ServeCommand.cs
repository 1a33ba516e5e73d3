using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

internal sealed class ServeCommand : CliCommand
{
    private readonly Argument<string[]> paths =
        new("PATH") { Description = "Files and folders to load and follow.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string[]> topics = Repeatable("--topic", "NAME", "A Kafka topic to read.");
    private readonly ReadingOptions reading;

    private readonly (Option<string> Option, string Setting)[] settings =
    [
        (new("--port") { Description = "The port of the dashboard and the API. [default: 8080]", HelpName = "PORT" },
            "port"),
        (new("--bind") { Description = "The address to listen on. [default: 127.0.0.1]", HelpName = "ADDRESS" },
            "bind"),
        (new("--tcp-port") { Description = "Also take records, one a line, on this port.", HelpName = "PORT" },
            "tcp.port"),
        (new("--kafka") { Description = "Kafka's bootstrap servers.", HelpName = "HOSTS" }, "kafka.brokers"),
        (new("--elasticsearch") { Description = "Index results in this Elasticsearch.", HelpName = "URL" },
            "elasticsearch.url"),
        (new("--rabbitmq") { Description = "Send alerts through this RabbitMQ.", HelpName = "URL" }, "rabbitmq.url"),
    ];

    public ServeCommand()
        : base("serve", "Run the server: the dashboard, the API, and every configured source.")
    {
        Add(paths);
        Array.ForEach(settings, setting => Add(setting.Option));
        Add(topics);
        reading = new ReadingOptions(this);
    }

    public override StoreUse StoreUse => StoreUse.Serving;

    public override IReadOnlyList<string> Examples =>
        ["serve exports/ --timezone Europe/Madrid", "serve --port 9000 --tcp-port 9999",
            "serve --kafka localhost:9092 --topic invoices"];

    public override void Override(SettingOverrides overrides)
    {
        Array.ForEach(settings, setting => overrides.From(setting.Option, setting.Setting));
        Array.ForEach(
            overrides.Args.GetValue(topics) ?? [], topic => overrides.AddEntry("kafka.topics", topic, topics.Name));
        reading.Override(overrides);
    }

    public override void AddServices(IServiceCollection services, ParseResult args, Terminal terminal) =>
        services.AddSingleton(
        new ServedFiles(
            [.. (args.GetValue(paths) ?? []).Select(terminal.FullPath)], reading.References(args, terminal),
            reading.Read(args)));

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        context.Tell($"LiveInsight is at {ServerHost.AddressOf(context.Services)} (Ctrl-C stops it)");
        await Task.Delay(Timeout.InfiniteTimeSpan, TimeProvider.System, cancel);
        return 0;
    }
}
