using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Meeting;

/// <summary>
/// Fifteen months of four cafés, up to 10:00 on Wednesday 19 March 2025. Every day Harbour takes 50 and Hill 30.
/// Mill took 10 until it closed in November, and Quay has taken 10 since January. In March Harbour lost two of its
/// three morning baskets, and Hill sold one jam and refunded one tea.
/// </summary>
[CollectionDefinition(nameof(SmallChain))]
public sealed class SmallChain : IAsyncLifetime, ICollectionFixture<SmallChain>
{
    public static readonly DateTimeOffset Now = new(2025, 3, 19, 10, 5, 0, TimeSpan.Zero);

    internal Sandbox Sandbox { get; } = new() { Clock = new FakeTimeProvider(Now) };

    internal TestServer Server { get; private set; } = null!;

    public static string Export()
    {
        var csv = new StringBuilder(
            "transaction,time,store,seller,category,product,quantity,discount,tax,amount,cost,payment,currency\n");
        void Sell(DateOnly day, string time, string store, string seller, string line) =>
            csv.Append(FormattableString.Invariant(
                $"{store[..2]}-{day:yyMMdd}-{time[..2]},{day:O}T{time},{store},{seller},{line},Card,GBP\n"));

        const string Croissants = "Bakery,Croissant,2,0,1,10,6", Tea = "Drinks,Tea,1,2,2,20,4.5";
        foreach (var day in new DateSpan(new(2024, 1, 1), new(2025, 3, 19)).Days())
        {
            (string Time, string Store, bool Happens)[] baskets =
            [
                ("08:00", "Harbour", day < new DateOnly(2025, 3, 1)),
                ("09:00", "Harbour", day < new DateOnly(2025, 3, 1)),
                ("10:00", "Harbour", true),
                ("10:00", "Hill", true),
                ("10:00", "Mill", day < new DateOnly(2024, 12, 1)),
                ("10:00", "Quay", day >= new DateOnly(2025, 1, 6)),
                ("15:00", "Harbour", day < new DateOnly(2025, 3, 19)),
                ("15:00", "Hill", day < new DateOnly(2025, 3, 19)),
            ];
            foreach (var (time, store, _) in baskets.Where(basket => basket.Happens))
            {
                Sell(day, time, store, time == "15:00" ? "Ben" : "Ana", time == "15:00" ? Tea : Croissants);
            }
        }

        Sell(new(2025, 3, 14), "11:00", "Hill", "Ana", "Pantry,Jam,1,0,0,1,");
        Sell(new(2025, 3, 14), "16:00", "Hill", "Ben", "Drinks,Tea,-1,-2,-2,-20,-4.5");
        return csv.ToString();
    }

    public async ValueTask InitializeAsync()
    {
        await Sandbox.Json("ingest", Sandbox.Write("sales.csv", Export()));
        Server = await Sandbox.Serve();
        Server.Get<ITargets>()
            .Set("month", new(2025, 3, 1), new Dictionary<string, decimal?> { ["harbour"] = 1550, ["Hill"] = 775 });
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Sandbox.Dispose();
    }
}
