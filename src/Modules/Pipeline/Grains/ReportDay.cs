namespace LiveInsight.Pipeline;

/// <summary>Kinds of report, the finest first.</summary>
internal enum Detail
{
    Lines,
    Orders,
    Payments,
    SummaryByItem,
    Summary,
}

/// <summary>One kind of report's rows for a store and a date. The store and the currency may be unknown.</summary>
/// <param name="Period">One of <see cref="LongPeriods"/>, or none for a report of that day alone.</param>
internal readonly record struct ReportDay(long Day, long Store, long Currency, Detail Detail, Provenance Period)
{
    public const Provenance LongPeriods = Provenance.WholeMonth | Provenance.WeekFromDate | Provenance.WeekToDate;

    public static readonly string PeriodSql = $"(provenance & {(long)LongPeriods})";

    public static readonly string DetailSql = $"""
        CASE WHEN grain = {(int)Grain.Period} AND product = 0 AND sku = 0 AND category = 0
        THEN {(int)Detail.Summary} ELSE grain END
        """;

    /// <summary>The days that it states the sales of.</summary>
    public DayRange Days => Period switch
    {
        Provenance.WholeMonth => MonthsOf(new DayRange(Day, Day)),
        Provenance.WeekFromDate => new DayRange(Day, Day + 6),
        Provenance.WeekToDate => new DayRange(Day - 6, Day),
        _ => new DayRange(Day, Day),
    };

    /// <summary>Lower for a finer report: that of a shorter period, and then that of more detail.</summary>
    public (long Length, Detail Detail) Coarseness => (Days.Last - Days.First, Detail);

    public string Name => Period switch
    {
        Provenance.None => "",
        Provenance.WholeMonth => "monthly ",
        _ => "weekly ",
    } + (Detail == Detail.SummaryByItem ? "summary by item" : Detail.ToString().ToLowerInvariant());

    /// <summary>The dates of every report whose period could include one of these days.</summary>
    public static DayRange Around(DayRange days) =>
        MonthsOf(days).Including(new DayRange(days.First - 6, days.Last + 6));

    public static ReportDay Of(ColumnBatch lines, int row)
    {
        var grain = lines[SaleLine.Grain, row];
        var item = lines[SaleLine.Product, row] | lines[SaleLine.Sku, row] | lines[SaleLine.Category, row];
        var detail = grain == (long)Grain.Period && item == NameKey.Unknown ? Detail.Summary : (Detail)grain;
        return new ReportDay(lines[EventColumns.Day, row], lines[SaleLine.Store, row], lines[SaleLine.Currency, row],
            detail, (Provenance)lines[SaleLine.Provenance, row] & LongPeriods);
    }

    public bool IsFinerThan(ReportDay other) => SharesCurrency(other) && Coarseness.CompareTo(other.Coarseness) < 0;

    public bool SharesCurrency(ReportDay other) =>
        Currency == other.Currency || Currency == NameKey.Unknown || other.Currency == NameKey.Unknown;

    private static DayRange MonthsOf(DayRange days)
    {
        var (first, last) = (EventTime.Date(days.First), EventTime.Date(days.Last));
        return new DayRange(days.First - first.Day + 1,
            days.Last - last.Day + DateTime.DaysInMonth(last.Year, last.Month));
    }
}
