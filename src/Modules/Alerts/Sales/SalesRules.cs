namespace LiveInsight.Alerts;

/// <summary>
/// Runs the sales rules on the present. They never look at an earlier moment, so loading history raises nothing about
/// it.
/// </summary>
internal sealed class SalesRules(
    IStore store,
    IChangeFeed changes,
    TradeReader trade,
    Explainer explainer,
    Arrivals arrivals,
    LifeCycle lifeCycle,
    RuleBook tuning,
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

    private readonly SalesJudge judge = new(explainer, lifeCycle, tuning, settings, _ => stock.Read());

    public string Name => "sales rules";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        // Launching comes first.
        await Task.Delay(QuietTime, TimeProvider.System, cancel);
        var (sales, reference) =
            (new TopicWatch(changes, SaleLine.Schema.Kind), new TopicWatch(changes, Topics.Reference));
        var chain = trade.Read(time.GetUtcNow(), cancel);
        var judgedAt = time.GetUtcNow();
        while (judge.HasRules)
        {
            var (started, now) = (TimeProvider.System.GetTimestamp(), time.GetUtcNow());
            var newest = sales.TakeChange() ? store.Read(chain.CatchUp, cancel) : null;

            // While a file or a backlog is coming in, the stores only seem to have stopped.
            if (!(now - newest > LateBy) || now - judgedAt > LongestCatchUp)
            {
                var isOutdated = reference.TakeChange() || chain.IsOutdated || chain.Calendar != trade.CalendarAt(now);
                chain = isOutdated ? trade.Read(now, cancel) : chain;
                Judge(chain, judgedAt = now);
                status.Report(Name, Condition.Working);
            }

            await Task.WhenAll(
                TopicWatch.RestAsync(started, cancel),
                Task.Delay(judgedAt == now ? Interval : QuietTime, TimeProvider.System, cancel));
        }
    }

    public void Judge(ChainTrade chain, DateTimeOffset now)
    {
        arrivals.Note(chain, now);
        judge.Judge(chain, now);
    }
}
