namespace LiveInsight.Alerts;

/// <summary>Every module's rules, as the user tuned them.</summary>
internal sealed class RuleBook
{
    private readonly Dictionary<string, AlertRule> rules = new(StringComparer.OrdinalIgnoreCase);

    public RuleBook(IEnumerable<AlertRule> declared, AlertSettings settings)
    {
        foreach (var rule in declared)
        {
            if (!rules.TryAdd(rule.Name, rule) || rule.Name == Letter.OfferRule)
            {
                throw new UsageException(
                    $"alerts.thresholds: '{rule.Name}' is the name of a built-in rule. "
                    + "Choose another, or tune that one under alerts.rules.");
            }
        }

        foreach (var (name, tuning) in settings.Rules)
        {
            var rule = rules.GetValueOrDefault(name)
                ?? throw new UsageException($"alerts.rules: {Nearest.Unknown("rule", name, Names)}");
            rules[name] = rule with
            {
                Enabled = tuning.Enabled ?? rule.Enabled,
                Warning = tuning.Warning ?? rule.Warning,
                Critical = tuning.Critical ?? rule.Critical,
                Hysteresis = tuning.Hysteresis ?? rule.Hysteresis,
                For = tuning.For ?? rule.For,
                CoolDown = tuning.CoolDown ?? rule.CoolDown,
            };
        }
    }

    public IEnumerable<AlertRule> All => rules.Values;

    public IEnumerable<string> Names => rules.Values.Select(rule => rule.Name);

    public AlertRule Tuned(AlertRule rule) => rules.GetValueOrDefault(rule.Name, rule);
}
