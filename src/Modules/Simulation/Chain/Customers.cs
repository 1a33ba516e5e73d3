namespace LiveInsight.Simulation.Chain;

/// <summary>A holder of the chain's loyalty card.</summary>
/// <param name="Habits">The errands that they mostly come for.</param>
internal sealed record Customer(string Id, string Segment, string Loyalty, Errand[] Habits);

internal sealed class Customers(long seed)
{
    private const int PerBranch = 300;

    private static readonly string[] Segments = ["Premium", "Regular", "Budget"];
    private static readonly double[] ErrandShares = [.. Catalogue.Errands.Select(errand => errand.Share)];

    public IReadOnlyList<Customer> All { get; } =
        [.. Enumerable.Range(0, Branch.All.Count * PerBranch).Select(number => Create(seed, number))];

    /// <summary>Mostly one of the branch's own, of whom a few come far more often than the rest.</summary>
    public Customer Visiting(Branch branch, Dice dice) =>
        All[((dice.Chance(0.9) ? branch.Index % Branch.All.Count : dice.Below(Branch.All.Count)) * PerBranch)
            + (int)(Math.Pow(dice.Next(), 2) * PerBranch)];

    private static Customer Create(long seed, int number)
    {
        var dice = Dice.For(seed, -1, number);
        return new Customer(
            FormattableString.Invariant($"C{10001 + number}"),
            Segments[dice.Weighted([2, 5, 3])],
            (number % PerBranch) switch { < 25 => "Gold", < 100 => "Silver", _ => "Member" },
            [.. Enumerable.Range(0, 3).Select(_ => Catalogue.Errands[dice.Weighted(ErrandShares)])]);
    }
}
