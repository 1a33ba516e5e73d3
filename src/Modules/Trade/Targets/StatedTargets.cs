using System.Globalization;

namespace LiveInsight.Trade;

/// <summary>Reads targets from the reference data, where those that are typed in are kept too.</summary>
internal sealed class StatedTargets(IReferenceData reference) : ITargets
{
    public static readonly string[] Periods = ["day", "week", "month"];

    private const string DateForm = "yyyy-MM-dd";

    private static readonly string[] Columns = ["store", "date", "target", "period"];

    private readonly Lock typing = new();
    private volatile Tuple<ReferenceSnapshot, List<Target>>? parsed;

    public IReadOnlyList<Target> All()
    {
        var snapshot = reference.Current;
        if (parsed is not { } known || !ReferenceEquals(known.Item1, snapshot))
        {
            parsed = known = Tuple.Create(snapshot, Parse(snapshot));
        }

        return known.Item2;
    }

    public void Set(string period, DateOnly date, IReadOnlyDictionary<string, decimal?> amounts)
    {
        static bool IsImpossible(decimal? amount) => amount < 0 || !Exact.TryFrom(amount ?? 0, out _);
        if (amounts.FirstOrDefault(store => IsImpossible(store.Value)) is { Key: { } wrong })
        {
            throw new UsageException(
                $"The target for '{wrong}' is negative or too large. Give an amount from 0, or none to remove it.");
        }

        if (date.Year is <= 1970 or >= 9000)
        {
            throw new UsageException(
                $"A target for the year {date.Year} cannot be right. Write its date as 2025-03-01.");
        }

        var start = SpanOf(period, date, reference.Current.Calendar).First.ToString(
            DateForm, CultureInfo.InvariantCulture);
        var source = $"targets typed in for the {period} of {start}";
        var changed = amounts.Keys.Select(KeyOf).ToHashSet();
        lock (typing)
        {
            var kept = reference.Current.Tables.Where(table => table.Source == source).SelectMany(table => table.Rows)
                .Where(row => !changed.Contains(KeyOf(row[0])));
            var typed = amounts.Select(
                store => new[] { store.Key, start, store.Value?.ToString(CultureInfo.InvariantCulture), period });
            reference.Replace(new ReferenceTable(ReferenceKind.Targets, source, Columns, [.. kept, .. typed]));
        }
    }

    public static long KeyOf(string? store) => NameKey.Of(SaleLine.Store, store);

    private static DateSpan SpanOf(string period, DateOnly date, BusinessCalendar calendar) => period switch
    {
        "day" => new DateSpan(date, date),
        "week" => calendar.SpanOf(Window.Week, date),
        "month" => calendar.SpanOf(Window.Period, date),
        _ => throw new UsageException(Nearest.Unknown("period", period, Periods)),
    };

    private static List<Target> Parse(ReferenceSnapshot snapshot)
    {
        var targets = new Dictionary<(long Store, DateSpan Days), Target>();
        foreach (var stated in snapshot.Tables.Where(table => table.Kind == ReferenceKind.Targets))
        {
            var table = new ResultTable(stated.Columns, stated.Rows);
            DateOnly DateOf(object?[] row) =>
                DateOnly.ParseExact(table.Text(row, "date")!, DateForm, CultureInfo.InvariantCulture);
            var usualPeriod = PeriodOf([.. table.Rows.Select(DateOf).Distinct().Order()]);
            foreach (var row in table.Rows)
            {
                var (store, period, date) =
                    (table.Text(row, "store"), table.Text(row, "period") ?? usualPeriod, DateOf(row));

                // In a 4-5-4 year the first of a month may lie in the period before; its middle never does.
                var days = SpanOf(
                    period, period == "month" && date.Day == 1 ? date.AddDays(14) : date, snapshot.Calendar);
                targets.Remove((KeyOf(store), days));
                if (decimal.TryParse(
                    table.Text(row, "target"), NumberStyles.Float, CultureInfo.InvariantCulture, out var amount))
                {
                    targets[(KeyOf(store), days)] =
                        new Target(string.IsNullOrWhiteSpace(store) ? null : store, period, days, amount);
                }
            }
        }

        return [.. targets.Values];
    }

    /// <summary>
    /// For a table that does not say: by the distance between its dates, or for one date by whether it is the first.
    /// </summary>
    private static string PeriodOf(List<DateOnly> dates)
    {
        var gaps = dates.Zip(dates.Skip(1), (date, next) => next.DayNumber - date.DayNumber).ToList();
        return gaps.Count == 0 ? (dates is [{ Day: 1 }] ? "month" : "day")
            : gaps.Min() >= 28 ? "month"
            : gaps.TrueForAll(gap => gap % 7 == 0) ? "week"
            : "day";
    }
}
