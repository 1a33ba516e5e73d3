using System.Globalization;

namespace LiveInsight.Pipeline;

/// <summary>Compares the reports that are set apart with what is counted.</summary>
internal sealed class Reconciliation(IStore store) : IReconciliation
{
    private static readonly string[] Columns =
        ["store", "date", "report", "measure", "stated", "counted", "difference", "currency"];

    public ResultTable Compare(DayRange days, IReadOnlyList<string>? stores) => store.Read(reader =>
    {
        var stated = DayTotal.Load(reader, CoarserReports.Schema, days.Sql);
        var counted = (stated.Count == 0 ? [] : DayTotal.Load(reader, SaleLine.Schema, ReportDay.Around(days).Sql))
            .ToLookup(total => total.Of.Day);

        // A store's report that only lines with no store cover is compared together with the other stores'.
        ReportDay Compared(ReportDay report) =>
            DayTotal.Within(report.Days, counted).Exists(total => total.Of.Store == report.Store)
                ? report
                : report with { Store = NameKey.Unknown };
        var comparisons = stated.GroupBy(total => Compared(total.Of))
            .Select(report => Comparison.Of(report.Key, [.. report], DayTotal.Within(report.Key.Days, counted)))
            .ToList();

        var wanted = stores?.Select(name => NameKey.Of(SaleLine.Store, NameText.Clean(name))).ToHashSet();
        var names = reader.NamesOf(comparisons.SelectMany(one => new[] { one.Report.Store, one.Report.Currency }));
        return new ResultTable(Columns, [.. comparisons.Where(one => wanted?.Contains(one.Report.Store) != false)
            .OrderBy(one => (one.Report.Day, one.Report.Coarseness))
            .ThenBy(one => names.GetValueOrDefault(one.Report.Store), StringComparer.Ordinal)
            .Select(one => RowOf(one, names))]);
    });

    private static object?[] RowOf(Comparison one, Dictionary<long, string> names) =>
    [
        names.GetValueOrDefault(one.Report.Store),
        EventTime.Date(one.Report.Day).ToString("O", CultureInfo.InvariantCulture),
        one.Report.Name,
        one.Measure,
        one.Stated / Exact.Scale,
        one.Counted / Exact.Scale,
        (one.Counted - one.Stated) / Exact.Scale,
        names.GetValueOrDefault(one.Report.Currency),
    ];

    private sealed record Comparison(ReportDay Report, string Measure, decimal Stated, decimal Counted)
    {
        /// <summary>
        /// A report that shows no tax, or no shipping, may have left it out or in. The nearest measure is the one it
        /// means.
        /// </summary>
        public static Comparison Of(ReportDay report, List<DayTotal> stated, IEnumerable<DayTotal> day)
        {
            var counted = day.Where(total => total.Of.SharesCurrency(report)
                && (report.Store == NameKey.Unknown || total.Of.Store == report.Store)).ToList();
            var (claim, revenue) = (stated.Sum(total => total.Revenue), counted.Sum(total => total.Revenue));
            var (claimedTax, tax) = (stated.Sum(total => total.Tax), counted.Sum(total => total.Tax));
            var shipping = stated.Exists(total => total.Shipping != 0) ? 0 : counted.Sum(total => total.Shipping);
            var stores = counted.Select(total => total.Of.Store).Distinct().ToList();
            report = stores is [var only] ? report with { Store = only } : report;
            Comparison[] readings =
            [
                new(report, "revenue", claim, revenue),
                new(report, "net_sales", claim, claimedTax == 0 ? revenue - tax : revenue),
                new(report, "revenue and shipping", claim, revenue + shipping),
            ];
            return readings.MinBy(reading => Math.Abs(reading.Counted - reading.Stated))!;
        }
    }
}
