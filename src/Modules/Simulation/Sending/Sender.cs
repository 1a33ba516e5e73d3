using LiveInsight.Simulation.Demo;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Simulation.Sending;

internal sealed class SendSettings
{
    /// <summary>The API key for a server that asks for one.</summary>
    public string? Key { get; set; }
}

internal sealed class Sender(
    SendPlan plan, SendSettings settings, GeneralSettings general, TimeProvider time, IServiceProvider services)
{
    private const double UsualRate = 10;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private Uri? Address => plan.To?.Contains("://", StringComparison.Ordinal) != true ? null
        : Uri.TryCreate(plan.To, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https" } or { Scheme: "tcp", Port: > 0 }
            ? address
        : throw new UsageException(
            $"--to '{plan.To}' is not an address. "
            + $"Write it as http://host:8080 or tcp://host:9999; for Kafka, use --kafka.");

    public async Task<SendReport> SimulateAsync(SimulationPlan simulation, CancellationToken cancel)
    {
        var kinds = Choose("kind", simulation.Kinds, EventSchema.All, kind => kind.Kind);
        var scenarios = Choose(
            "scenario", simulation.Scenarios.Count > 0 ? simulation.Scenarios : ["chain"], Scenario.All,
            scenario => scenario.Name);
        var generator =
            simulation.Schema is { } schema
                ? services.GetRequiredService<IKafka>().CreateGenerator(schema, simulation.Seed)
                : null;
        var isEndless = simulation is { Count: null } and ({ Days: null } or { IsLive: true });
        var paced = simulation.Days is null ? AsStream(isEndless) : plan;
        var parcels = generator is null
            ? Generate(simulation, scenarios, kinds.Count > 0 ? kinds : UsualKinds, cancel)
            : null;

        using var destination = Open();
        var pacer = new Pacer(paced, destination, time) { Limit = simulation.Count ?? long.MaxValue };
        try
        {
            if (parcels is null)
            {
                await pacer.SendAsync(
                    kinds.FirstOrDefault() ?? (simulation.Schema == "mall-sensors" ? Sighting.Schema : SaleLine.Schema),
                    generator!,
                    cancel);
            }
            else
            {
                await foreach (var parcel in parcels.TakeWhile(_ => !pacer.IsDone))
                {
                    // Numbered events get an idempotency key, so days that are sent again are duplicates.
                    pacer.Counter = simulation.Days is not null && plan.Kafka is not null
                        ? new OccurrenceCounter()
                        : null;
                    await pacer.SendAsync(parcel, cancel);
                }
            }
        }
        catch (OperationCanceledException) when (isEndless && cancel.IsCancellationRequested)
        {
            // That is how an endless stream is meant to end.
        }

        await destination.FinishAsync();
        return new SendReport(pacer.Sent, 0, destination.Ledger);
    }

    /// <summary>
    /// Prepares a folder for the demo and, if the plan names Kafka, sends the demo there until it is cancelled.
    /// </summary>
    public async Task<SendReport> SendDemoAsync(string folder, CancellationToken cancel)
    {
        var demo = new DemoSender(folder, services.GetRequiredService<DemoSize>(), time);
        plan.Tell($"The server for this demo takes --config {demo.Prepare()}");
        if (plan.Kafka is null)
        {
            return new SendReport(0, 0, null);
        }

        using var destination = Open();
        var pacer = new Pacer(plan, destination, time);
        try
        {
            await demo.SendAsync(pacer, destination, cancel);
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            // That is how it is meant to end.
        }

        return new SendReport(pacer.Sent, 0, null);
    }

    /// <param name="zone">The zone of times with no offset; null leaves that to the receiver.</param>
    public async Task<SendReport> ReplayAsync(string path, ReadOptions options, Zone? zone, CancellationToken cancel)
    {
        var reader = services.GetRequiredService<IFileReader>();
        var recordings = reader.FilesAt(path).Select(file => new Recording(reader, file, options, zone)).ToList();
        var shift = plan is { ShiftsToNow: true, Rate: null, Speed: null }
            ? EventTime.Micros(time.GetUtcNow()) - recordings.Max(recording => recording.LastTime())
            : null;

        using var destination = Open();
        var pacer = new Pacer(plan, destination, time) { Shift = shift };
        foreach (var recording in recordings)
        {
            pacer.Counter = new OccurrenceCounter();
            foreach (var parcel in plan.Speed is null ? recording.Read() : [recording.ReadWhole()])
            {
                await pacer.SendAsync(parcel, cancel);
            }

            foreach (var warning in recording.Warnings)
            {
                plan.Tell($"warning: {warning}");
            }

            if (recording.Skipped is (var count, { } first))
            {
                plan.Tell($"warning: {recording.Path}: {count} skipped, the first at {first.Position}: {first.Reason}");
            }
        }

        await destination.FinishAsync();
        return new SendReport(pacer.Sent, recordings.Sum(recording => recording.Skipped.Count), destination.Ledger);
    }

    private static List<T> Choose<T>(
        string what, IReadOnlyList<string> names, IReadOnlyList<T> known, Func<T, string> nameOf) =>
    [
        .. names.Distinct().Select(name => known.FirstOrDefault(candidate => nameOf(candidate) == name)
            ?? throw new UsageException(Nearest.Unknown(what, name, known.Select(nameOf)))),
    ];

    private IDestination Open() =>
        plan.Kafka is { } format
            ? new KafkaDestination(services.GetRequiredService<IKafka>().CreateProducer(), plan.Topic, format)
        : Address is { } address
            ? (address.Scheme == "tcp"
                ? new TcpDestination(address)
                : new HttpDestination(address, settings.Key, plan.Tell))
        : plan.To is { } path ? TextDestination.Create(path)
        : new TextDestination(plan.Out);

    /// <summary>A file holds one kind of event. A server or Kafka takes them all.</summary>
    private IReadOnlyList<EventSchema> UsualKinds =>
        plan.Kafka is null && Address is null ? [SaleLine.Schema] : EventSchema.All;

    private SendPlan AsStream(bool isEndless) =>
        plan with { ShiftsToNow = true, Rate = plan.Rate ?? (isEndless && plan.Speed is null ? UsualRate : null) };

    private static (DateTimeOffset Start, DateTimeOffset End) PeriodOf(
        SimulationPlan simulation, Zone zone, DateTimeOffset now)
    {
        if (simulation.Days is not { } days)
        {
            return (now, now);
        }

        var firstDay = simulation.From?.ToDateTime(TimeOnly.MinValue) ?? zone.ToLocal(now).Date.AddDays(-days);
        return (zone.ToInstant(firstDay), simulation.From is null ? now : zone.ToInstant(firstDay.AddDays(days)));
    }

    private IAsyncEnumerable<Parcel> Generate(
        SimulationPlan simulation, List<Scenario> scenarios, IReadOnlyList<EventSchema> kinds, CancellationToken cancel)
    {
        var zone = general.TimeZone ?? Zone.Utc;
        var now = time.GetUtcNow();
        var (start, end) = PeriodOf(simulation, zone, now);
        var home = Region.All[0];
        var world = new World(
            simulation.Seed, home with { ZoneId = zone.Id, Currency = general.Currency ?? home.Currency }, start, end)
        {
            // A stream runs ahead of the clock, so the next run would come by the same receipt numbers.
            ReceiptPrefix = simulation.Days is null ? FormattableString.Invariant($"{now:HHmmss}-") : "",
        };
        var timeline =
            new Timeline(start,
                [.. scenarios.Select(scenario => scenario.Begin(world, new TravellingDevices()))])
            { Kinds = kinds };
        return Steps();

        async IAsyncEnumerable<Parcel> Steps()
        {
            for (var (at, quietSince) = (start, start); at < end || simulation.Days is null;)
            {
                cancel.ThrowIfCancellationRequested();
                at = simulation.Days is not null && at.AddHours(6) > end ? end : at.AddHours(6);
                var parcel = timeline.Until(at);
                quietSince = parcel.Count > 0 ? at : quietSince;
                yield return simulation.Days is not null || at < quietSince.AddDays(7)
                    ? parcel
                    : throw new UsageException(
                        "The scenario makes no events of that kind. Change --kind or --scenario.");
            }

            while (simulation.IsLive)
            {
                await Task.Delay(Tick, time, cancel);
                yield return timeline.Until(time.GetUtcNow());
            }
        }
    }
}
