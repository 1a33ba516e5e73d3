using System.CommandLine;
using System.Globalization;
using LiveInsight.Simulation.Sending;

namespace LiveInsight.Simulation;

internal sealed class SimulateCommand : SendingCommand
{
    private const int MostDays = 3660;

    private readonly Option<string[]> scenarios =
        Repeatable("--scenario", "chain|mall", "What to simulate; the chain by default.");
    private readonly Option<string[]> kinds = Repeatable(
        "--kind", "sales|sightings|counts|stock",
        "Only these events; by default sales for a file, and all for a server.");
    private readonly Option<int?> days =
        new("--days") { Description = "Days of history up to now, in place of an endless stream.", HelpName = "N" };
    private readonly Option<string> from =
        new("--from") { Description = "Start those days on this date.", HelpName = "DATE" };
    private readonly Option<bool> live = new("--live") { Description = "Go on in real time after those days." };
    private readonly Option<long?> count =
        new("--count") { Description = "Stop after this many records.", HelpName = "N" };
    private readonly Option<int?> seed =
        new("--seed") { Description = "The same seed gives the same events. [default: 1]", HelpName = "N" };
    private readonly Option<string> timeZone =
        new("--timezone") { Description = "The zone of the opening hours. [default: UTC]", HelpName = "ZONE" };
    private readonly Option<string> schema = new("--schema")
    {
        Description = "Generate from an Avro schema with Datagen's arg.properties: a file, purchases or mall-sensors.",
        HelpName = "FILE.avsc",
    };
    private readonly Option<string> demo = new("--demo")
    {
        Description = "Keep the demo in this folder, with the settings for its server. With --kafka, send it, "
            + "from where it last stopped.",
        HelpName = "DIR",
    };

    public SimulateCommand()
        : base("simulate", "Send generated events to a file, HTTP, TCP or Kafka.") =>
        Array.ForEach<Option>([scenarios, kinds, days, from, live, count, seed, timeZone, schema, demo], Add);

    public override IReadOnlyList<string> Examples =>
    [
        "simulate --to http://localhost:8080 --rate 50",
        "simulate --days 90 --to sales.csv",
        "simulate --kafka localhost:9092 --scenario chain --scenario mall --days 28 --live",
        "simulate --demo demo --kafka localhost:9092",
        "simulate --schema purchases --kafka localhost:9092 --topic POS1",
    ];

    public override void Override(SettingOverrides settings)
    {
        base.Override(settings);
        settings.From(timeZone, "timezone");
    }

    protected override Task<SendReport> SendAsync(CommandContext context, Sender sender, CancellationToken cancel)
    {
        var args = context.Args;
        Exclude(args, demo, scenarios, kinds, days, from, live, count, seed, timeZone, schema, To, Speed);
        if (args.GetValue(demo) is { } folder)
        {
            return sender.SendDemoAsync(context.Terminal.FullPath(folder), cancel);
        }

        Exclude(args, schema, scenarios, days, Speed);
        Exclude(args, from, live);
        var plan =
            new SimulationPlan(args.GetValue(seed) ?? 1, args.GetValue(scenarios) ?? [], args.GetValue(kinds) ?? [])
            {
                Days = args.GetValue(days) is null or (> 0 and <= MostDays)
                ? args.GetValue(days)
                : throw new UsageException($"--days must be from 1 to {MostDays}."),
                From = args.GetValue(from) is not { } text ? null
                : DateOnly.TryParseExact(
                    text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                    && date.Year is > 1970 and < 9000
                    ? date
                : throw new UsageException($"--from '{text}' is not a date after 1970. Write it as 2025-03-01."),
                IsLive = args.GetValue(live),
                Count = args.GetValue(count) is null or > 0
                ? args.GetValue(count)
                : throw new UsageException("--count must be a whole number from 1."),
                Schema = args.GetValue(schema) is null or "purchases" or "mall-sensors"
                ? args.GetValue(schema)
                : context.Terminal.FullPath(args.GetValue(schema)!),
            };
        return plan is { Days: null } and ({ From: not null } or { IsLive: true })
            ? throw new UsageException("--from and --live need a length of history. Add --days, such as --days 28.")
            : sender.SimulateAsync(plan, cancel);
    }
}
