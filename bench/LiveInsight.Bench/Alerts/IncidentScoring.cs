using LiveInsight.Alerts;
using LiveInsight.Simulation;
using LiveInsight.Simulation.Chain;
using LiveInsight.Tests.Alerts;

namespace LiveInsight.Bench;

internal sealed class IncidentScoring()
    : Benchmark("alert-rules", "The sales rules on a simulated chain with one planted incident a day")
{
    private const int DaysToLearn = 44;

    // An alert may open in the quarter hours just after its incident has ended.
    private static readonly TimeSpan Afterwards = TimeSpan.FromMinutes(30);

    private static readonly Dictionary<IncidentKind, string> RuleFor = new()
    {
        [IncidentKind.StoreSlump] = "underperforming-store",
        [IncidentKind.CategorySlump] = "underperforming-category",
        [IncidentKind.ReturnSpike] = "return-spike",
        [IncidentKind.SilentTill] = "store-silent",
        [IncidentKind.SilentShelf] = "shelf-silent",
    };

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var days = Math.Max(5, run.Scaled(50));
        var (caught, alerts) =
            (new List<(Incident Incident, TimeSpan? Delay)>(), new List<(Alert Alert, bool IsOwn, bool IsEcho)>());

        // The defaults were chosen on seed 1, which is therefore left out.
        for (var seed = 2; seed < 2 + run.Repeats; seed++)
        {
            var (incidents, raised) = await SimulateAsync(seed, days);
            caught.AddRange(incidents.Select(incident =>
                (incident, raised.Find(alert => Names(alert, incident))?.OpenedAt - incident.From)));
            alerts.AddRange(
                raised.Select(alert =>
                    (alert, incidents.Exists(each => Names(alert, each)),
                        incidents.Exists(each => IsDuring(alert, each)))));
        }

        var storeWeeks = Branch.All.Count * run.Repeats * days / 7.0;
        foreach (var kind in caught.GroupBy(each => each.Incident.Kind))
        {
            var delays = kind.Select(each => each.Delay?.TotalMinutes).OfType<double>().ToList();
            var own = alerts.FindAll(each => each.Alert.Rule == RuleFor[kind.Key]);
            BenchRun.Report(
                $"{RuleFor[kind.Key]}: caught", 100.0 * delays.Count / kind.Count(), "%", FormattableString.Invariant(
                $"{delays.Count} of {kind.Count()}, after a median of {BenchRun.Median(delays.DefaultIfEmpty()):0} ")
                    + FormattableString.Invariant(
                        $"min; {own.Count(each => !each.IsEcho)} false, ")
                            + FormattableString.Invariant($"{own.Count(each => each.IsEcho && !each.IsOwn)} echoes"));
        }

        run.AtLeast("incidents caught by their own rule",
            100.0 * caught.Count(each => each.Delay is not null) / caught.Count, "%", 90);
        BenchRun.Report(
            "alerts with no incident in their store", alerts.Count(each => !each.IsEcho) / storeWeeks, "/store/wk");
        run.AtMost("the same, with echoes of an incident by other rules",
            alerts.Count(each => !each.IsOwn) / storeWeeks, "/store/wk", 1);
    }

    private static bool IsDuring(Alert alert, Incident incident) =>
        alert.Finding.Store == incident.Store && alert.OpenedAt > incident.From
            && alert.OpenedAt <= incident.To + Afterwards;

    private static bool Names(Alert alert, Incident incident) => IsDuring(alert, incident)
        && alert.Rule == RuleFor[incident.Kind]
        && alert.Finding.Subject.StartsWith(
            incident.Category ?? incident.Product ?? incident.Store!, StringComparison.Ordinal);

    private static async Task<(List<Incident>, List<Alert>)> SimulateAsync(int seed, int days)
    {
        var (region, first) = (Region.All[seed % Region.All.Count], new DateOnly(2024, 1, 1).AddDays(seed * 91 % 365));
        DateTimeOffset Midnight(int day) => region.Zone.ToInstant(first.AddDays(day).ToDateTime(TimeOnly.MinValue));

        var world = new World(seed, region, Midnight(-DaysToLearn), Midnight(days));
        var incidents = Incident.OneADay(world, first, days).ToList();
        var timeline = new Timeline(world.Start, new ChainGenerator(world, incidents));
        using var sandbox = new Sandbox();
        await using var replay = await RuleReplay.StartAsync(sandbox);
        for (var day = -DaysToLearn; day < days; day += 7)
        {
            var week = timeline.Until(Midnight(Math.Min(days, day + 7)));
            await replay.Server.Submit(
                new Submission(new Delivery("demo", "simulator"), week) { DefaultZone = region.Zone });
        }

        replay.Run(Midnight(0), Midnight(days));
        return (incidents, replay.Alerts);
    }
}
