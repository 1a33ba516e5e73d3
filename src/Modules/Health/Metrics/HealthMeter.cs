using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Health;

/// <summary>Reports the newest reading, the pipeline's running totals and the status board as instruments.</summary>
internal sealed class HealthMeter(
    IMeterFactory factory, HealthWatch watch, IntakeGuard guard, IPipeline pipeline, StatusBoard status)
    : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = factory.Create("LiveInsight.Health");
        foreach (var measure in HostMeasure.All)
        {
            meter.CreateObservableGauge(
                $"liveinsight.host.{measure.Name}", () => Newest(measure), description: measure.Description);
        }

        meter.CreateObservableCounter(
            "liveinsight.records", Records, description: "Records since this process started, by outcome");
        meter.CreateObservableCounter(
            "liveinsight.batches", () => pipeline.Figures.Batches, description: "Batches that have left the pipeline");
        meter.CreateObservableCounter(
            "liveinsight.batch", () => pipeline.Figures.BatchTime.TotalSeconds, "s",
            "Time from closing batches to their commits");
        meter.CreateObservableCounter(
            "liveinsight.sink", () => pipeline.Figures.SinkTime.TotalSeconds, "s",
            "Time that batches spent in the store's transaction");
        meter.CreateObservableGauge(
            "liveinsight.intake_slowed", () => guard.IsSlowing ? 1 : 0, description: "1 while the guard slows intake");
        meter.CreateObservableGauge(
            "liveinsight.condition",
            () => status.All.Select(
                part => new Measurement<int>((int)part.Condition, Tag("component", part.Component))),
            description: "0 working, 1 degraded, 2 down");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private IEnumerable<Measurement<double>> Newest(HostMeasure measure) =>
        watch.Recent is [.., var newest] && newest[measure] is { } value ? [new(value)] : [];

    private IEnumerable<Measurement<long>> Records()
    {
        var ledger = pipeline.Figures.Ledger;
        return
        [
            new(ledger.Accepted, Tag("outcome", "accepted")),
            new(ledger.Duplicates, Tag("outcome", "duplicate")),
            new(ledger.Rejected, Tag("outcome", "rejected")),
        ];
    }
}
