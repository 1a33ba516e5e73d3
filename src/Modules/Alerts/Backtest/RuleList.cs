using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>Each rule in plain words, with how often it would have spoken.</summary>
internal sealed class RuleList(RuleBook rules, AlertBacktest backtest)
{
    /// <param name="days">The last days of sales to try the rules on; null for no trial.</param>
    public ResultTable Read(int? days, CancellationToken cancel)
    {
        var raised = days is null
            ? null
            : backtest.Replay(new BacktestRequest { Days = days }, cancel).ToLookup(alert => alert.Rule);
        return new ResultTable(
            ["rule", "description", "limit", "unit", "enabled", "warning", "critical", "can_backtest",
                "would_have_raised"],
            [
                .. rules.All.Select(rule => new object?[]
                {
                    rule.Name, rule.Description, LimitOf(rule), rule.Unit, rule.Enabled, Finding.Number(rule.Warning),
                    Finding.Number(rule.Critical), backtest.Covers(rule), backtest.Covers(rule)
                        ? raised?[rule.Name].Count()
                        : null,
                }),
            ]);
    }

    private static string LimitOf(AlertRule rule)
    {
        var side = rule.Breach switch { Breach.Above => "above", Breach.Below => "below", _ => "at or below" };
        var warning = rule.Warning is { } limit
            ? Invariant($"{side} {limit:#,0.##} {rule.Unit}")
            : rule.OwnLimit is { } own ? $"{side} {own}" : null;
        var critical = rule.Critical is { } worse
            ? Invariant($"critical {side} {worse:#,0.##} {(warning is null ? rule.Unit : "")}")
            : null;
        return string.Join("; ", new[] { warning, critical }.OfType<string>().Select(part => part.TrimEnd()));
    }
}
