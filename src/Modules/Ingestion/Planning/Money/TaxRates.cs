namespace LiveInsight.Ingestion;

/// <summary>
/// Tells whether a tax is inside a total or on top of it, by which of the two gives rates that taxes have.
/// </summary>
internal static class TaxRates
{
    private const int MostRows = 200;
    private const int MostRates = 3;
    private const double ToTheCent = 0.0051;

    /// <summary>The rates of value-added taxes, which are the only ones that prices include.</summary>
    private static readonly double[] Included = [.. Enumerable.Range(2, 26).Select(rate => (double)rate), 2.1, 2.5, 2.6,
        3.8, 5.5, 7.5,
        7.7, 8.1, 9.5, 12.5, 13.5, 17.5, 25.5];

    /// <summary>Sales taxes mostly go by quarters of a per cent.</summary>
    private static readonly double[] Usual =
        [.. Enumerable.Range(8, 35).Select(quarters => quarters / 4.0).Append(8.875).Union(Included)];

    /// <summary>A state's, a county's and a city's together can come to anything.</summary>
    private static readonly double[] Any = [.. Enumerable.Range(200, 1_400).Select(hundredths => hundredths / 100.0),
        8.875, 14.975];

    public static bool IsUsual(double percent) => Usual.Any(rate => Math.Abs(rate - percent) < 1e-6);

    /// <summary>Null when neither gives such rates, or both do.</summary>
    public static bool? IsInside(Figure total, Figure tax) =>
        IsInside(total, tax, ToTheCent)
            ?? (total.Step == 1 && tax.Values.All(value => !(value % 1 > 0)) ? IsInside(total, tax, 1) : null);

    /// <summary>A few usual rates of the total give the other figure.</summary>
    public static bool FitOnTop(Figure total, Figure tax) =>
        Fit(total, tax, Usual, isInside: false, ToTheCent) is { IsFull: true, Rows: > 1 } fit
            && fit.Rates * 3 <= fit.Rows + 1;

    private static bool? IsInside(Figure total, Figure tax, double tolerance)
    {
        var (inside, onTop) = (Fit(total, tax, Included, isInside: true, tolerance),
            Fit(total, tax, Usual, isInside: false, tolerance));
        var atOddRate = Fit(total, tax, Any, isInside: false, tolerance, mostRates: 1);
        if (onTop.Beats(inside))
        {
            return false;
        }

        // 6.7% on top is nearly 7% inside on small amounts. A tax that is named as a value-added one has no such rate.
        var isValueAdded = tax.Marks.HasFlag(Marks.ValueAdded);
        if (inside.Beats(onTop))
        {
            return atOddRate.Beats(inside) && !isValueAdded ? false : true;
        }

        if (inside.IsFull && isValueAdded && inside.Beats(Fit(total, tax, Included, isInside: false, tolerance)))
        {
            return true;
        }

        return atOddRate.Beats(inside) && atOddRate.Rows > 2 ? false : null;
    }

    /// <summary>Takes the rate that explains the most rows, then the next, and so on.</summary>
    private static Cover Fit(Figure total, Figure tax, double[] rates, bool isInside, double tolerance,
        int mostRates = MostRates)
    {
        var left = tax.SetRows.Where(row => Figure.IsSet(total.Values[row])).Take(MostRows).ToList();
        var (rows, used) = (left.Count, 0);
        bool Gives(double rate, int row) =>
            Math.Abs((total.Values[row] * rate / (isInside ? 100 + rate : 100)) - tax.Values[row]) <= tolerance;
        for (; used < mostRates && left.Count * 10 > rows; used++)
        {
            var best = rates.MaxBy(rate => left.Count(row => Gives(rate, row)));
            left.RemoveAll(row => Gives(best, row));
        }

        return new Cover(rows, rows - left.Count, used);
    }

    private readonly record struct Cover(int Rows, int Explained, int Rates)
    {
        public bool IsFull => Explained * 10 >= Rows * 9 && Rows > Rates;

        /// <summary>Receipts that mix rates fit none, so on many rows a clear lead is enough.</summary>
        public bool Beats(Cover other) => IsFull
            ? !other.IsFull || other.Rates > Rates
            : Explained >= 10 && Explained * 10 >= Rows * 4 && Explained > 2 * other.Explained;
    }
}
