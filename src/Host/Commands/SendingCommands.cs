using System.CommandLine;
using System.Globalization;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>A command that sends events to a file, a server or Kafka.</summary>
internal abstract class SendingCommand : CliCommand
{
    private readonly Option<string> to = new("--to") { Description = "A new .jsonl or .csv file, http://host:port or tcp://host:port. [default: standard output]", HelpName = "TARGET" };
    private readonly Option<string> key = new("--key") { Description = "The API key, for a server that asks for one.", HelpName = "KEY" };
    private readonly Option<string> kafka = new("--kafka") { Description = "Send to these Kafka bootstrap servers.", HelpName = "HOSTS" };
    private readonly Option<string> topic = new("--topic") { Description = "The Kafka topic. [default: sales, sightings or stock]", HelpName = "NAME" };
    private readonly Option<string> encoding = new("--encoding") { Description = "How to write Kafka messages. [default: avro]", HelpName = "avro|json" };
    private readonly Option<double?> rate = new("--rate") { Description = "Records a second.", HelpName = "N" };
    private readonly Option<double?> speed = new("--speed") { Description = "Keep the events' own spacing, this many times as fast.", HelpName = "FACTOR" };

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
        services.AddSingleton(new SendPlan(target?.Contains("://", StringComparison.Ordinal) == false ? terminal.FullPath(target) : target, terminal.Out, terminal.Tell)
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
        var (sent, skipped, ledger) = await SendAsync(context, context.Get<ISender>(), cancel);
        if (context.Get<SendPlan>() is { To: null, Kafka: null })
        {
            return 0;
        }

        if (ledger is not { } answer)
        {
            context.PrintOne(("sent", sent), ("skipped", skipped));
            return 0;
        }

        context.PrintOne(("sent", sent), ("skipped", skipped), ("accepted", answer.Accepted), ("duplicates", answer.Duplicates), ("rejected", answer.Rejected));
        if (answer.Rejected > 0)
        {
            context.Tell("warning: the server rejected some records. 'liveinsight rejects' there says why.");
        }

        return 0;
    }

    protected Option Speed => speed;

    protected static void Exclude(ParseResult args, Option option, params Option[] others)
    {
        if (args.GetResult(option) is { Implicit: false } && Array.Find(others, other => args.GetResult(other) is { Implicit: false }) is { } clash)
        {
            throw new UsageException($"{option.Name} and {clash.Name} do not go together. Leave one out.");
        }
    }

    protected virtual bool ShiftsToNow(ParseResult args) => false;

    protected abstract Task<SendReport> SendAsync(CommandContext context, ISender sender, CancellationToken cancel);

    private static double? Positive(ParseResult args, Option<double?> option) => args.GetValue(option) is null or (> 0 and < double.PositiveInfinity)
        ? args.GetValue(option)
        : throw new UsageException($"{option.Name} must be a number above 0.");
}

internal sealed class SimulateCommand : SendingCommand
{
    private const int MostDays = 3660;

    private readonly Option<string[]> scenarios = Repeatable("--scenario", "chain|mall", "What to simulate; the chain by default.");
    private readonly Option<string[]> kinds = Repeatable("--kind", "sales|sightings|stock", "Only these events; by default sales for a file, and all for a server.");
    private readonly Option<int?> days = new("--days") { Description = "Days of history up to now, in place of an endless stream.", HelpName = "N" };
    private readonly Option<string> from = new("--from") { Description = "Start those days on this date.", HelpName = "DATE" };
    private readonly Option<bool> live = new("--live") { Description = "Go on in real time after those days." };
    private readonly Option<long?> count = new("--count") { Description = "Stop after this many records.", HelpName = "N" };
    private readonly Option<int?> seed = new("--seed") { Description = "The same seed gives the same events. [default: 1]", HelpName = "N" };
    private readonly Option<string> timeZone = new("--timezone") { Description = "The zone of the opening hours. [default: UTC]", HelpName = "ZONE" };
    private readonly Option<string> schema = new("--schema") { Description = "Generate from an Avro schema with Datagen's arg.properties: a file, purchases or mall-sensors.", HelpName = "FILE.avsc" };

    public SimulateCommand()
        : base("simulate", "Send generated events to a file, HTTP, TCP or Kafka.") =>
        Array.ForEach<Option>([scenarios, kinds, days, from, live, count, seed, timeZone, schema], Add);

    public override IReadOnlyList<string> Examples =>
    [
        "simulate --to http://localhost:8080 --rate 50",
        "simulate --days 90 --to sales.csv",
        "simulate --kafka localhost:9092 --scenario chain --scenario mall --days 28 --live",
        "simulate --schema purchases --kafka localhost:9092 --topic POS1",
    ];

    public override void Override(SettingOverrides settings)
    {
        base.Override(settings);
        settings.From(timeZone, "timezone");
    }

    protected override Task<SendReport> SendAsync(CommandContext context, ISender sender, CancellationToken cancel)
    {
        var args = context.Args;
        Exclude(args, schema, scenarios, days, Speed);
        Exclude(args, from, live);
        var plan = new SimulationPlan(args.GetValue(seed) ?? 1, args.GetValue(scenarios) ?? [], args.GetValue(kinds) ?? [])
        {
            Days = args.GetValue(days) is null or (> 0 and <= MostDays) ? args.GetValue(days) : throw new UsageException($"--days must be from 1 to {MostDays}."),
            From = args.GetValue(from) is not { } text ? null
                : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year is > 1970 and < 9000 ? date
                : throw new UsageException($"--from '{text}' is not a date after 1970. Write it as 2025-03-01."),
            IsLive = args.GetValue(live),
            Count = args.GetValue(count) is null or > 0 ? args.GetValue(count) : throw new UsageException("--count must be a whole number from 1."),
            Schema = args.GetValue(schema) is null or "purchases" or "mall-sensors" ? args.GetValue(schema) : context.Terminal.FullPath(args.GetValue(schema)!),
        };
        return plan is { Days: null } and ({ From: not null } or { IsLive: true })
            ? throw new UsageException("--from and --live need a length of history. Add --days, such as --days 28.")
            : sender.SimulateAsync(plan, cancel);
    }
}

internal sealed class ReplayCommand : SendingCommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A file or folder that 'ingest' could read." };
    private readonly Option<bool> shift = new("--shift-to-now") { Description = "Stamp each event with the time of sending; with no pace given, move them all to end now." };
    private readonly ReadingOptions reading;

    public ReplayCommand()
        : base("replay", "Send the events of a recorded file to a file, HTTP, TCP or Kafka.")
    {
        Add(path);
        Add(shift);
        reading = new ReadingOptions(this);
        Options.Remove(Options.First(option => option.Name == "--reference"));
    }

    public override IReadOnlyList<string> Examples =>
    [
        "replay exports/ --to http://localhost:8080",
        "replay monday.csv --to tcp://localhost:9999 --speed 60 --shift-to-now",
        "replay exports/ --kafka localhost:9092 --topic sales --rate 5000",
    ];

    protected override bool ShiftsToNow(ParseResult args) => args.GetValue(shift);

    protected override Task<SendReport> SendAsync(CommandContext context, ISender sender, CancellationToken cancel) =>
        sender.ReplayAsync(context.Terminal.FullPath(context.Args.GetRequiredValue(path)), reading.Read(context.Args), reading.TimeZone(context.Args), cancel);
}
