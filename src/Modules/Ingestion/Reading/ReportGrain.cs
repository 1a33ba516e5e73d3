namespace LiveInsight.Ingestion;

/// <summary>
/// Tells what one row of a table of sales is. In doubt it is a line, which is never set apart or replaced for being a
/// sum.
/// </summary>
internal static class ReportGrain
{
    /// <summary>In fewer rows than this, products may differ on every row of a day by chance.</summary>
    private const int FewestRowsByProduct = 30;

    /// <summary>Fewer dates than this may be a week apart by chance.</summary>
    private const int FewestWeeks = 3;

    public static Grain Of(PlannedTable table, bool isStreamed)
    {
        if (table.Plans.Find(plan => plan is { Refusal: null, Holds: Holds.Sales }) is not { } plan)
        {
            return Grain.Line;
        }

        if (plan.Instructions.Grain is { } stated)
        {
            return stated;
        }

        // Messages and SQL rows arrive a few at a time, which shows nothing of whether they repeat.
        if (isStreamed || table.Table.Header is not { } header || plan.IsPlain || plan.Has(Field.UnitPrice)
            || plan.Has(Field.LineId))
        {
            return Grain.Line;
        }

        var evidence = table.EvidenceFor(header);
        var hasItem = plan.Has(Field.Product) || plan.Has(Field.Sku);
        if (plan.Has(Field.Transaction))
        {
            var isOrder = !hasItem && !plan.Has(Field.Category)
                && AreDistinct(evidence.Sample, plan, [Field.Transaction, Field.Store, Field.Time]);
            return isOrder ? Grain.Order : Grain.Line;
        }

        var mayBeSummary = plan.Sources.ContainsKey(Field.Time) && !plan.Has(Field.Date) && !plan.Has(Field.Customer)
            && evidence.Values(plan.ColumnOf(Field.Time))
            .TrueForAll(value => TimeParser.Parse(value)?.Clock is null or 0)
            && (!hasItem || evidence.First.Count >= FewestRowsByProduct);
        return mayBeSummary && AreDistinct(evidence.Own(), plan, plan.Sources.Keys.Where(IsPartOfKey))
            ? Grain.Period : Grain.Line;
    }

    /// <summary>Writes a table's grain on its lines.</summary>
    public static Action<ColumnBatch> MarkerFor(PlannedTable table, bool isStreamed)
    {
        var grain = Of(table, isStreamed);
        var period = grain == Grain.Period ? PeriodOf(table) : Provenance.None;
        return lines =>
        {
            for (var row = 0; row < lines.Count && grain != Grain.Line && lines.Schema == SaleLine.Schema; row++)
            {
                lines[SaleLine.Grain, row] = (long)grain;
                lines.Put(SaleLine.Provenance, row, lines[SaleLine.Provenance, row] | (long)period);
            }
        };
    }

    /// <summary>Whether a summary's rows are of months or weeks, by their dates and the names of its columns.</summary>
    private static Provenance PeriodOf(PlannedTable table)
    {
        if (table is not { Table.Header: { } header, Plans: [var plan] }
            || plan.ColumnOf(Field.Time) is not (>= 0 and var column))
        {
            return Provenance.None;
        }

        var cells = new Cells(plan, plan.Header);
        var days = new HashSet<DateOnly>();
        foreach (var row in table.EvidenceFor(header).Sample)
        {
            cells.Start(row);
            days.UnionWith(cells.Time() is { Micros: > 0 } time
                ? [EventTime.Date(time.Micros / EventTime.MicrosPerDay)] : []);
        }

        var name = plan.Header.Keys[column];
        if (days.All(day => day.Day == 1) && (days.Count > 1 || name == "month"))
        {
            return Provenance.WholeMonth;
        }

        var saysWeek = new[] { column, plan.ColumnOf(Field.Amount) }
            .Any(named => named >= 0 && plan.Header.Keys[named].StartsWith("week", StringComparison.Ordinal));
        var weekdays = days.Select(day => day.DayOfWeek).Distinct().ToList();
        return weekdays is [var weekday] && (days.Count >= FewestWeeks || saysWeek)
            ? EndsWeek(name, weekday) ? Provenance.WeekToDate : Provenance.WeekFromDate
            : Provenance.None;
    }

    /// <summary>Where the column's name does not say, a week starts on a Sunday or a Monday.</summary>
    private static bool EndsWeek(string name, DayOfWeek weekday)
    {
        bool Says(params string[] words) => words.Any(word => name.Contains(word, StringComparison.Ordinal));
        return Says("end") || (!Says("start", "begin", "commenc") && weekday is DayOfWeek.Friday or DayOfWeek.Saturday);
    }

    private static bool IsPartOfKey(Field field) =>
        field is Field.Time or Field.Store or Field.Till or Field.Sku or Field.Product
        or Field.Category or Field.Subcategory or Field.Brand or Field.Payment or Field.Channel or Field.Region
            or Field.Country or Field.City;

    private static bool AreDistinct(IEnumerable<Row> rows, Plan plan, IEnumerable<Field> fields)
    {
        int[] columns = [.. fields.Select(plan.ColumnOf).Where(column => column >= 0)];
        var time = plan.ColumnOf(Field.Time);
        var seen = new HashSet<long>();
        return rows.Where(row => time < 0 || !row[time].IsEmpty)
            .All(row => seen.Add(
            columns.Aggregate(0L, (key, column) => KeyHash.Combine(key, NameKey.Of(SaleLine.Product, row[column])))));
    }
}
