using System.Globalization;

namespace LiveInsight.Bench.Accuracy;

/// <summary>An Italian grocer's daily units, read from the file itself.</summary>
internal sealed class Pasta
{
    public static readonly DateOnly End = new(2019, 1, 1);

    public Pasta(BenchRun run)
    {
        (Sales, Promotions) =
            (MeasuredProgram.RealData(run, "pasta/sales.csv"), MeasuredProgram.RealData(run, "pasta/promotions.csv"));
        var rows = File.ReadLines(Sales).Skip(1).Select(line => line.Split(','))
            .Select(cells => (Day: DateOnly.Parse(cells[0], CultureInfo.InvariantCulture), Product: cells[1],
                Units: int.Parse(cells[2], null)))
            .ToList();
        First = rows.Min(row => row.Day);
        Units = rows.Select(row => row.Product).Distinct().ToDictionary(product => product, _ => new int[IndexOf(End)]);
        rows.ForEach(row => Units[row.Product][IndexOf(row.Day)] += row.Units);
    }

    public string Sales { get; }

    public string Promotions { get; }

    public DateOnly First { get; }

    /// <summary>By product, for each day from <see cref="First"/>.</summary>
    public Dictionary<string, int[]> Units { get; }

    public int IndexOf(DateOnly day) => day.DayNumber - First.DayNumber;
}
