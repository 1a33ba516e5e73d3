using System.Globalization;

namespace LiveInsight.Simulation.Chain;

/// <summary>
/// How the demo's chain has changed over its year: growth and decline, a rise in prices, an opening and a closing.
/// </summary>
internal sealed class ChainHistory(World world)
{
    private const int OpenedDaysAgo = 150, ClosedDaysAgo = 100, PricesRoseDaysAgo = 210;
    private const decimal PriceRise = 1.03m;

    // Each branch's change in shoppers over a year, and what its targets ask above that.
    private static readonly double[] Growth = [0.04, -0.11, 0.02, 0.06, -0.02, 0, 0.09, 0.24, -0.2];
    private static readonly double[] Stretch = [0, 0.07, 0.03, -0.02, 0.02, 0.05, -0.03, 0.02, 0.08];

    private static readonly (int Month, int Day)[] Holidays = [(1, 1), (5, 1), (12, 25), (12, 26)];

    private readonly DateOnly today = DateOnly.FromDateTime(world.Region.Zone.ToLocal(world.Launch).DateTime);

    public static Branch Newest { get; } = Branch.Named("Hillside");

    public static IReadOnlyList<Branch> Branches { get; } = [.. Branch.All, Branch.Former];

    public DateOnly Opened => today.AddDays(-OpenedDaysAgo);

    /// <summary>The last day of trading.</summary>
    public DateOnly Closed => today.AddDays(-ClosedDaysAgo);

    private DateOnly FirstDay =>
        DateOnly.FromDateTime(world.Region.Zone.ToLocal(world.Start).DateTime).AddDays(-world.OlderDays);

    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>A branch's shoppers on a day, against those at launch; 0 while it does not exist.</summary>
    public double Level(Branch branch, DateOnly day)
    {
        if ((branch == Newest && day < Opened) || (branch == Branch.Former && day > Closed))
        {
            return 0;
        }

        var settling = branch == Newest ? 1 - (0.5 * Math.Exp((Opened.DayNumber - day.DayNumber) / 25.0)) : 1;
        return settling * Math.Pow(1 + Growth[branch.Index], Math.Min(0, day.DayNumber - today.DayNumber) / 365.0);
    }

    public decimal PriceOf(Item item, DateOnly day) =>
        today.DayNumber - day.DayNumber > PricesRoseDaysAgo ? Math.Round(item.Price / PriceRise, 2) : item.Price;

    /// <summary>A row for each day on which the flag changes, since the latest row before a sale holds.</summary>
    public ReferenceTable HolidaysOf(IEnumerable<string> stores)
    {
        static bool IsHoliday(DateOnly day) => Holidays.Contains((day.Month, day.Day));

        var changes = Days(FirstDay, today.AddYears(1))
            .Where(day => day == FirstDay || IsHoliday(day) != IsHoliday(day.AddDays(-1)));
        return new(ReferenceKind.Features, "simulated holidays", ["store", "date", "holiday"],
            [.. changes.SelectMany(
                _ => stores, (day, store) => new[] { store, Iso(day), IsHoliday(day) ? "true" : "false" })]);
    }

    /// <summary>For each month: what a branch can expect to take, stretched a little, to the nearest hundred.</summary>
    public IEnumerable<string[]> Targets() =>
        from branch in Branches
        from month in Days(FirstDay.AddDays(1 - FirstDay.Day), today.AddMonths(4)).Where(day => day.Day == 1)
        let expected = Days(month, month.AddMonths(1))
            .Sum(day => branch.OnDay(day) * Level(branch, day)) * branch.UsualBasket
        where expected > 0
        let target = Math.Round(expected * world.Busyness * (1 + Stretch[branch.Index]) / 100) * 100
        select new[] { branch.Name, Iso(month), target.ToString(CultureInfo.InvariantCulture), "month" };

    private static IEnumerable<DateOnly> Days(DateOnly first, DateOnly end) =>
        Enumerable.Range(0, end.DayNumber - first.DayNumber).Select(first.AddDays);
}
