namespace LiveInsight.Alerts;

/// <summary>Runs every sales rule on one moment, and enters the findings in a book of alerts.</summary>
internal sealed class SalesJudge
{
    private readonly SalesRule[] rules;
    private readonly IAlertBook book;
    private readonly RuleBook tuning;
    private readonly AlertSettings settings;

    /// <param name="stock">The levels at a moment.</param>
    public SalesJudge(
        Explainer explainer, IAlertBook book, RuleBook tuning, AlertSettings settings,
        Func<DateTimeOffset, IReadOnlyList<StockLevel>> stock)
    {
        (this.book, this.tuning, this.settings) = (book, tuning, settings);
        rules =
        [
            new UnderperformingStore(explainer), new SlowDay(explainer), new UnderperformingCategory(explainer),
            new ReturnSpike(explainer), new StoreSilent(explainer), new ShelfSilent(stock, tuning), new BatchLate(),
            .. Enum.GetValues<Loss>().Select(loss => new LossRule(loss)),
        ];
        var names = rules.Where(rule => rule.Sigmas > 0).Select(rule => rule.Rule.Name).ToList();
        if (settings.Rules.FirstOrDefault(entry =>
            entry.Value.Sigmas is not null
                && !names.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)).Key is { } other)
        {
            throw new UsageException($"alerts.rules.{other} has no sigmas. Only these do: {string.Join(", ", names)}.");
        }
    }

    public static AlertRule[] Declarations =>
    [
        UnderperformingStore.Declaration, SlowDay.Declaration, UnderperformingCategory.Declaration,
        ReturnSpike.Declaration,
        .. Enum.GetValues<Loss>().Select(LossRule.DeclarationOf),
        StoreSilent.Declaration, BatchLate.Declaration, ShelfSilent.Declaration,
    ];

    public bool HasRules => rules.Any(rule => tuning.Tuned(rule.Rule).Enabled);

    public void Judge(ChainTrade chain, DateTimeOffset now)
    {
        bool IsRaised(AlertRule rule, string key) =>
            book.Active(tuning.Tuned(rule)).Any(alert => alert.Finding.Key == key);

        foreach (var rule in rules)
        {
            var tuned = tuning.Tuned(rule.Rule);
            var round = new Round(
                chain, now, tuned, settings.Rules.GetValueOrDefault(tuned.Name)?.Sigmas ?? rule.Sigmas, IsRaised);
            var active = book.Active(tuned);
            var findings = (tuned.Enabled ? rule.Judge(round) : [])
                .Select(verdict => verdict.Complete is { } complete && book.WouldRaise(tuned, verdict.Finding)
                    ? complete(verdict.Finding)
                    : verdict.Finding)
                .ToList();

            // An alert with no verdict stays as it is, for as long as its subject exists.
            var subjects = active.Count == 0 ? [] : rule.Subjects(chain).ToHashSet();
            findings.AddRange(active.Select(alert => alert.Finding).Where(finding => subjects.Contains(finding.Key)));
            book.Apply(tuned, findings, isComplete: true);
        }
    }
}
