using System.CommandLine;
using LiveInsight.Simulation.Sending;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Simulation;

/// <summary>A command that sends events to a file, a server or Kafka.</summary>
internal abstract class SendingCommand : CliCommand
{
    private readonly Option<string> to = new("--to")
    {
        Description = "A new .jsonl or .csv file, http://host:port or tcp://host:port. [default: standard output]",
        HelpName = "TARGET",
    };
    private readonly Option<string> key =
        new("--key") { Description = "The API key, for a server that asks for one.", HelpName = "KEY" };
    private readonly Option<string> kafka =
        new("--kafka") { Description = "Send to these Kafka bootstrap servers.", HelpName = "HOSTS" };
    private readonly Option<string> topic =
        new("--topic") { Description = "The Kafka topic. [default: the kind of event]", HelpName = "NAME" };
    private readonly Option<string> encoding =
        new("--encoding") { Description = "How to write Kafka messages. [default: avro]", HelpName = "avro|json" };
    private readonly Option<double?> rate = new("--rate") { Description = "Records a second.", HelpName = "N" };
    private readonly Option<double?> speed =
        new("--speed") { Description = "Keep the events' own spacing, this many times as fast.", HelpName = "FACTOR" };

    protected SendingCommand(string name, string description)
        : base(name, description) => Array.ForEach<Option>([to, key, kafka, topic, encoding, rate, speed], Add);

    public override StoreUse StoreUse => StoreUse.None;

    public override void Override(SettingOverrides settings)
    {
        settings.From(key, "send.key");
        settings.From(kafka, "kafka.brokers");
    }

    public override void AddServices(IServiceCollection services, ParseResult args, Terminal terminal)
    {
        Exclude(args, to, kafka, topic, encoding);
        Exclude(args, rate, speed);
        var target = args.GetValue(to) is null or "-" ? null : args.GetValue(to);
        var isKafka = (args.GetValue(kafka) ?? args.GetValue(topic) ?? args.GetValue(encoding)) is not null;
        services.AddSingleton(new SendPlan(
            target?.Contains("://", StringComparison.Ordinal) == false ? terminal.FullPath(target) : target,
            terminal.Out, terminal.Tell)
        {
            Kafka = !isKafka ? null : args.GetValue(encoding)?.ToLowerInvariant() switch
            {
                null or "avro" => MessageFormat.Avro,
                "json" => MessageFormat.Json,
                var other => throw new UsageException(Nearest.Unknown("encoding", other, ["avro", "json"])),
            },
            Topic = args.GetValue(topic),
            Rate = Positive(args, rate),
            Speed = Positive(args, speed),
            ShiftsToNow = ShiftsToNow(args),
        });
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (sent, skipped, ledger) = await SendAsync(context, context.Get<Sender>(), cancel);
        if (context.Get<SendPlan>() is { To: null, Kafka: null })
        {
            return 0;
        }

        if (ledger is not { } answer)
        {
            context.PrintOne(("sent", sent), ("skipped", skipped));
            return 0;
        }

        context.PrintOne(
            ("sent", sent), ("skipped", skipped), ("accepted", answer.Accepted), ("duplicates", answer.Duplicates),
            ("rejected", answer.Rejected));
        if (answer.Rejected > 0)
        {
            context.Tell("warning: the server rejected some records. 'liveinsight rejects' there says why.");
        }

        return 0;
    }

    protected Option To => to;

    protected Option Speed => speed;

    protected static void Exclude(ParseResult args, Option option, params Option[] others)
    {
        if (args.GetResult(option) is { Implicit: false }
            && Array.Find(others, other => args.GetResult(other) is { Implicit: false }) is { } clash)
        {
            throw new UsageException($"{option.Name} and {clash.Name} do not go together. Leave one out.");
        }
    }

    protected virtual bool ShiftsToNow(ParseResult args) => false;

    protected abstract Task<SendReport> SendAsync(CommandContext context, Sender sender, CancellationToken cancel);

    private static double? Positive(ParseResult args, Option<double?> option) =>
        args.GetValue(option) is null or (> 0 and < double.PositiveInfinity)
            ? args.GetValue(option)
            : throw new UsageException($"{option.Name} must be a number above 0.");
}
