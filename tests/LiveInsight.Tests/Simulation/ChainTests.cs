using LiveInsight.Simulation;
using LiveInsight.Simulation.Chain;
using LiveInsight.Simulation.Demo;

namespace LiveInsight.Tests.Simulation;

public sealed class ChainTests
{
    // A Tuesday, midnight in Madrid.
    private static readonly DateTimeOffset Start = new(2025, 3, 4, 0, 0, 0, TimeSpan.FromHours(1));
    private static readonly World World = new(7, Region.All[0], Start, Start.AddDays(1));

    [Fact]
    public void Gives_the_same_events_however_time_is_cut()
    {
        var whole = Lines(new Timeline(Start, new ChainGenerator(World, [])).Until(Start.AddHours(10)));
        var stepped = new Timeline(Start, new ChainGenerator(World, []));
        var pieces =
            Enumerable.Range(1, 800).SelectMany(step => Lines(stepped.Until(Start.AddSeconds(45 * step)))).ToList();

        Assert.NotEmpty(whole);
        Assert.Equal(whole, pieces);
        Assert.NotEqual(whole,
            Lines(new Timeline(Start, new ChainGenerator(World with { Seed = 8 }, [])).Until(Start.AddHours(10))));
    }

    [Fact]
    public void Keeps_opening_hours_and_shows_each_planted_incident()
    {
        var (from, to) = (Start.AddHours(10), Start.AddHours(20));
        Incident[] incidents =
        [
            new(IncidentKind.SilentTill, "Old Town", from, to),
            new(IncidentKind.StoreSlump, "Riverside", from, to) { Level = 0.3 },
            new(IncidentKind.ReturnSpike, "Harbour", from, to) { Level = 0.3 },
            new(IncidentKind.SilentShelf, "Central", from, to) { Product = "Baguette" },
            new(IncidentKind.CategorySlump, "Airport", from, to) { Category = "Drinks", Level = 0.2 },
        ];
        var usual = Lines(new Timeline(Start, new ChainGenerator(World, [])).Until(Start.AddDays(1)));
        var troubled = Lines(new Timeline(Start, new ChainGenerator(World, incidents)).Until(Start.AddDays(1)));
        double Ratio(Func<Sold, bool> which) =>
            (double)troubled.Count(line => line.Time >= from && line.Time < to && which(line)) / usual.Count(line =>
                line.Time >= from && line.Time < to && which(line));

        Assert.All(usual, line => Assert.True(Branch.Named(line.Store).IsOpen(line.Time.ToOffset(Start.Offset))));
        Assert.Equal(0, Ratio(line => line.Store == "Old Town"));
        Assert.InRange(Ratio(line => line.Store == "Riverside"), 0.2, 0.4);
        Assert.InRange(Ratio(line => line is { Store: "Harbour", Quantity: < 0 }), 5, 50);
        Assert.Equal(0, Ratio(line => line is { Store: "Central", Product: "Baguette" }));
        Assert.InRange(Ratio(line => line is { Store: "Airport", Category: "Drinks" }), 0.1, 0.35);
        Assert.Equal(1, Ratio(line => line.Store == "University"));
    }

    [Fact]
    public void The_demos_older_history_has_a_store_that_closed_lacks_one_that_opened_and_edits_orders()
    {
        var history = new OlderHistory(World with { IsEventful = true, OlderDays = 400 }, devices: null, daysAtOnce: 1);
        var (lately, lastYear) = (history.Step(0), history.Step(363));
        string[] Stores(Parcel day) => [.. Lines(day).Select(line => line.Store).Distinct()];

        Assert.Equal(["Hillside"], Stores(lately).Except(Stores(lastYear)));
        Assert.Equal(["Market Street"], Stores(lastYear).Except(Stores(lately)));
        Assert.Contains(lately.For(SaleLine.Schema).Values(SaleLine.VoidStatus).ToArray(), status => status != 0);
    }

    private static List<Sold> Lines(Parcel parcel)
    {
        var lines = parcel.For(SaleLine.Schema);
        return
        [
            .. Enumerable.Range(0, lines.Count).Select(row => new Sold(
                lines.GetTime(row), lines.GetName(SaleLine.Store, row)!, lines.GetName(SaleLine.Product, row)!,
                lines.GetName(SaleLine.Category, row)!, lines[SaleLine.Quantity, row])),
        ];
    }

    private sealed record Sold(DateTimeOffset Time, string Store, string Product, string Category, long Quantity);
}
