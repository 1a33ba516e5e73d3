namespace LiveInsight.Alerts;

/// <summary>The alerts of a backtest. They follow the real life cycle, in memory, and nobody is told.</summary>
internal sealed class BacktestBook(AlertSettings settings) : IAlertBook
{
    private readonly Transitions transitions = new(settings);
    private readonly Dictionary<string, Dictionary<string, Alert>> latest = [];
    private readonly List<Alert> alerts = [];

    public DateTimeOffset Now { get; set; }

    public IReadOnlyList<Alert> All => alerts;

    public IReadOnlyList<Alert> Active(AlertRule rule) => [.. Latest(rule).Values.Where(alert => alert.IsActive)];

    public bool WouldRaise(AlertRule rule, Finding finding) =>
        transitions.Next(rule, Latest(rule).GetValueOrDefault(finding.Key), finding, Now) is { Alert.IsActive: true };

    public void Apply(AlertRule rule, IReadOnlyList<Finding> findings, bool isComplete)
    {
        // A wait that is shorter than a step of the backtest is over by the time that it looks.
        var waits = rule.For >= TimeSpan.FromMinutes(Slots.Minutes);
        var sustained = !rule.Enabled ? [] : waits ? transitions.Sustained(rule, findings, isComplete, Now) : findings;
        foreach (var (changed, _) in transitions.Changes(rule, Latest(rule), sustained, isComplete, Now).ToList())
        {
            if (changed.Id == 0)
            {
                alerts.Add(changed);
            }

            var alert = changed.Id == 0 ? changed with { Id = alerts.Count } : changed;
            Latest(rule)[alert.Finding.Key] = alerts[(int)alert.Id - 1] = alert;
        }
    }

    private Dictionary<string, Alert> Latest(AlertRule rule) =>
        latest.GetValueOrDefault(rule.Name) ?? (latest[rule.Name] = []);
}
