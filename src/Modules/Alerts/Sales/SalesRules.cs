namespace LiveInsight.Alerts;

/// <summary>
/// Runs the sales rules on the present. They never look at an earlier moment, so loading history raises nothing about it.
/// </summary>
internal sealed class SalesRules(
    IStore store,
    IChangeFeed changes,
    LifeCycle lifeCycle,
    IStockLevels stock,
    AlertSettings settings,
    StatusBoard status,
    TimeProvider time) : IWorker
{
    // The rules work in quarter hours, so there is no hurry.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LateBy = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMinutes(10);

    private readonly SalesRule[] rules = Create(new Explainer(store), stock, lifeCycle, settings);

    public static AlertRule[] Declarations =>
        [UnderperformingStore.Declaration, UnderperformingCategory.Declaration, ReturnSpike.Declaration, StoreSilent.Declaration,
            ShelfSilent.Declaration];

    public string Name => "sales rules";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        // Launching comes first.
        await Task.Delay(QuietTime, TimeProvider.System, cancel);
        var watch = new TopicWatch(changes, SaleLine.Schema.Kind);
        var chain = Read(time.GetUtcNow(), cancel);
        var judgedAt = time.GetUtcNow();
        while (rules.Any(rule => lifeCycle.Tuned(rule.Rule).Enabled))
        {
            var (started, now) = (TimeProvider.System.GetTimestamp(), time.GetUtcNow());
            var newest = watch.TakeChange() ? store.Read(chain.CatchUp, cancel) : null;

            // While a file or a backlog is coming in, the stores only seem to have stopped.
            if (!(now - newest > LateBy) || now - judgedAt > LongestCatchUp)
            {
                chain = chain.IsOutdated || chain.Calendar != CalendarAt(now) ? Read(now, cancel) : chain;
                Judge(chain, judgedAt = now);
                status.Report(Name, Condition.Working);
            }

            await Task.WhenAll(
                TopicWatch.RestAsync(started, cancel), Task.Delay(judgedAt == now ? Interval : QuietTime, TimeProvider.System, cancel));
        }
    }

    public ChainTrade Read(DateTimeOffset now, CancellationToken cancel) =>
        store.Read(reader => new ChainTrade(reader, CalendarAt(now)), cancel);

    public void Judge(ChainTrade chain, DateTimeOffset now)
    {
        foreach (var rule in rules)
        {
            var tuned = lifeCycle.Tuned(rule.Rule);
            var round = new Round(chain, now, tuned, settings.Rules.GetValueOrDefault(tuned.Name)?.Sigmas ?? rule.Sigmas);
            var active = lifeCycle.Active(tuned);
            var findings = (tuned.Enabled ? rule.Judge(round) : [])
                .Select(verdict => verdict.Complete is { } complete
                    && lifeCycle.WouldRaise(tuned, verdict.Finding) ? complete(verdict.Finding) : verdict.Finding)
                .ToList();

            // An alert with no verdict stays as it is, for as long as its subject exists.
            var subjects = active.Count == 0 ? [] : rule.Subjects(chain).ToHashSet();
            findings.AddRange(active.Select(alert => alert.Finding).Where(finding => subjects.Contains(finding.Key)));
            lifeCycle.Apply(tuned, findings, isComplete: true);
        }
    }

    private static SalesRule[] Create(Explainer explainer, IStockLevels stock, IAlerts alerts, AlertSettings settings)
    {
        SalesRule[] rules = [new UnderperformingStore(explainer), new UnderperformingCategory(explainer), new ReturnSpike(explainer),
            new StoreSilent(explainer), new ShelfSilent(stock, alerts)];
        var names = rules.Select(rule => rule.Rule.Name).ToList();
        return settings.Rules.FirstOrDefault(entry =>
            entry.Value.Sigmas is not null && !names.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)).Key is { } other
            ? throw new UsageException($"alerts.rules.{other} has no sigmas. Only these do: {string.Join(", ", names)}.")
            : rules;
    }

    private TradeCalendar CalendarAt(DateTimeOffset now) => new(now.ToUnixTimeSeconds() / EventTime.SecondsPerDay, settings.UsualWeeks);
}
