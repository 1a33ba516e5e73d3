using LiveInsight.Alerts;
using LiveInsight.Inventory;
using LiveInsight.Tests.Forecasting;
using Microsoft.Extensions.Time.Testing;
using static LiveInsight.Tests.Forecasting.Trade;

namespace LiveInsight.Tests.Alerts;

public sealed class RestatedSalesTests
{
    private const string Header = "transaction,time,store,sku,quantity,amount,status";

    private static readonly DateTimeOffset Now = new(2025, 3, 10, 18, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task Stock_alerts_and_forecasts_follow_edits_voids_and_undo_without_reading_history_again(
        StoreKind kind)
    {
        using var sandbox = Sandbox.On(kind);
        sandbox.Clock = new FakeTimeProvider(Now);
        await sandbox.Load(
            Header, Days("2025-02-01", "2025-03-11").SelectMany(_ => Enumerable.Range(1, 5), (day, receipt) =>
            (FormattableString)$"{receipt},{day:O}T1{receipt}:00:00,Main,TEA,2,10,paid"));
        await sandbox.Load("time,store,sku,on_hand", [$"2025-03-01,Main,TEA,500"]);
        await using var server = await sandbox.Serve();
        var (store, levels) = (server.Get<IStore>(), server.Get<StockLevels>());
        var chain = server.Get<TradeReader>().Read(Now, CancellationToken.None);
        var edition = levels.Current().Edition;

        async Task<(decimal? OnHand, double Today, decimal Forecast)> State()
        {
            store.Read(chain.CatchUp);
            var (reading, shop) = (levels.Current(), chain.Stores.Single());
            Assert.Equal((edition, false), (reading.Edition, chain.IsOutdated));
            Assert.Equal(levels.Before(TimeBound.At(Now), CancellationToken.None), reading.Items);
            var forecast = await server.Rows("/api/v1/forecast?horizon=1");
            return (reading.Items[0].Level.OnHand, StoreTrade.DayOf(shop.SlotAt(Now) / Slots.PerDay)
                .Sum(shop.Revenue), forecast[0].Number("forecast"));
        }

        var before = await State();
        await sandbox.Load(Header,
        [
            $"1,2025-03-10T11:00:00,Main,TEA,7,35,paid", $"2,2025-03-10T12:00:00,Main,TEA,2,10,cancelled",
            $"3,2025-03-03T13:00:00,Main,TEA,12,60,paid", $"3,2025-02-20T13:00:00,Main,TEA,2,10,cancelled",
        ]);
        var after = await State();
        server.Get<IDeliveries>().Undo((long)(await server.Rows("/api/v1/deliveries"))[0].Number("id"));

        Assert.Equal((400, 50, 50), before);
        Assert.Equal((400 - 5 + 2 - 10, 50 + 25 - 10), (after.OnHand, after.Today));
        Assert.True(after.Forecast > before.Forecast);
        Assert.Equal(before, await State());
    }
}
