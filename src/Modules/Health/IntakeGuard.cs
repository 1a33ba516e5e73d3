namespace LiveInsight.Health;

/// <summary>
/// Slows intake while a figure of the machine is past its rule's critical limit, until it is back by the rule's
/// hysteresis.
/// </summary>
internal sealed class IntakeGuard(HealthSettings settings, IAlerts alerts, IPipeline pipeline, StatusBoard status)
{
    private const string Component = "intake guard";

    private List<HostRule> broken = [];

    public bool IsSlowing => broken.Count > 0;

    public void Follow(Reading reading)
    {
        if (!settings.Guard)
        {
            return;
        }

        broken = [.. HealthRules.Machine.Where(rule => alerts.Tuned(rule.Rule) is { Enabled: true } tuned
            && reading[rule.Measure] > tuned.Critical - (broken.Contains(rule) ? tuned.Hysteresis : 0))];
        pipeline.Throttle(IsSlowing ? settings.GuardPause : TimeSpan.Zero);
        var causes = broken.Select(rule => $" {rule.What} is {rule.Describe(reading[rule.Measure]!.Value)}.");
        var detail = IsSlowing ? $"Slowing intake.{string.Concat(causes)}" : "Intake is at full speed.";
        status.Report(Component, IsSlowing ? Condition.Degraded : Condition.Working, detail);
    }
}
