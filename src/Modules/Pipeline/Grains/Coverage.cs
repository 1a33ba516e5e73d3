namespace LiveInsight.Pipeline;

/// <summary>Decides which reports of a day only state again what a finer one holds.</summary>
internal static class Coverage
{
    /// <summary>Totals this close are taken for the same sales where nothing else tells.</summary>
    private const decimal SameTotal = 0.02m;

    /// <param name="reports">Those of one day, week or month.</param>
    /// <param name="day">Every total within it.</param>
    /// <param name="sharesIds">Whether an order's row and some line of that day have the same id.</param>
    public static IEnumerable<ReportDay> Covered(IEnumerable<ReportDay> reports, IReadOnlyList<DayTotal> day,
        Func<bool> sharesIds)
    {
        var byStore = day.ToLookup(total => total.Of.Store);
        return reports.Where(IsCovered);

        bool IsCovered(ReportDay report)
        {
            bool IsFiner(DayTotal other) => other.Of.IsFinerThan(report);

            if (report.Detail == Detail.Lines)
            {
                return false;
            }

            if (report.Store != NameKey.Unknown)
            {
                // Lines that name no store may be this store's, or as well a web shop's.
                var unnamed = byStore[NameKey.Unknown].Where(IsFiner).ToList();
                return byStore[report.Store].Any(IsFiner) || (unnamed.Count > 0 && AreSameSales(report, unnamed));
            }

            // A report that names no store is of them all. Orders show by their ids whether they are a marketplace's
            // instead.
            var finer = day.Where(IsFiner).ToList();
            return report.Detail == Detail.Orders
                ? finer.Count > 0 && AreSameSales(report, finer)
                : finer.Count > 0
                || (report.Detail >= Detail.SummaryByItem && day.Any(other => IsByStore(other.Of, report)));
        }

        bool AreSameSales(ReportDay report, List<DayTotal> finer)
        {
            var stated = day.Where(total => total.Of.Coarseness == report.Coarseness && total.Of.SharesCurrency(report))
                .Sum(total => total.Revenue);
            return finer.GroupBy(total => total.Of.Coarseness)
                .Any(same => Math.Abs(same.Sum(total => total.Revenue) - stated) <= Math.Abs(stated) * SameTotal)
                || (report.Detail == Detail.Orders && sharesIds());
        }
    }

    private static bool IsByStore(ReportDay other, ReportDay whole) =>
        other.Coarseness == whole.Coarseness && other.Store != NameKey.Unknown && other.SharesCurrency(whole);
}
