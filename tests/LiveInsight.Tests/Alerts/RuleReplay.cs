using LiveInsight.Alerts;
using LiveInsight.Inventory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Tests.Alerts;

/// <summary>
/// Walks the real sales rules through stored history, a quarter hour at a time, as if it were the present.
/// They read only slots that have ended, so later sales in the store change nothing.
/// </summary>
internal sealed class RuleReplay : TimeProvider, IAsyncDisposable
{
    private DateTimeOffset now = System.GetUtcNow();

    public TestServer Server { get; private set; } = null!;

    public List<Alert> Alerts => Server.Get<IStore>().Read(reader => AlertTable.Load(reader, "TRUE ORDER BY alert_id"));

    public static async Task<RuleReplay> StartAsync(Sandbox sandbox)
    {
        var replay = new RuleReplay();
        sandbox.Clock = replay;

        // Its wait is for sources that are catching up, and would cost a whole step here.
        sandbox.Configure("alerts:\n  rules:\n    store-silent:\n      for: 0s");
        sandbox.Adjust = services => services
            .RemoveAll<IHostedService>()
            .AddSingleton<IStockLevels>(
                provider => new StockAsOfNow(provider.GetRequiredService<StockLevels>(), replay));
        replay.Server = await sandbox.Serve();
        return replay;
    }

    public override DateTimeOffset GetUtcNow() => now;

    /// <param name="from">On a quarter hour.</param>
    public void Run(DateTimeOffset from, DateTimeOffset to)
    {
        var rules = Server.Get<SalesRules>();
        ChainTrade? chain = null;
        for (now = from.ToUniversalTime() + Round.Grace; now < to; now = now.AddMinutes(Slots.Minutes))
        {
            chain = chain?.Calendar.Today == now.ToUnixTimeSeconds() / EventTime.SecondsPerDay
                ? chain
                : Server.Get<TradeReader>().Read(now, CancellationToken.None);
            rules.Judge(chain!, now);
        }
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    private sealed class StockAsOfNow(IStockLevels levels, TimeProvider clock) : IStockLevels
    {
        public TimeSpan LeadTime => levels.LeadTime;

        public IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default) =>
            levels.Read(before ?? TimeBound.At(clock.GetUtcNow()), cancel);
    }
}
