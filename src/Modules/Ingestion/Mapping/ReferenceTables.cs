using System.Globalization;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads reference data whole. A bad row refuses the table, as there is no ledger for it to be rejected in.
/// </summary>
internal static class ReferenceTables
{
    /// <summary>
    /// Null for a plan with nothing to refer to. A table of stock also tells its products' brands, categories and
    /// suppliers.
    /// </summary>
    public static ReferenceTable? Read(PlannedTable planned, Plan plan, string source)
    {
        var describesProducts = plan.Has(Field.Brand) || plan.Has(Field.Category) || Fields.OfSupply.Any(plan.Has);
        var holds = plan.Holds == Holds.Stock && describesProducts ? Holds.Products : plan.Holds;
        if (holds.Schema() is not null)
        {
            return null;
        }

        Field[] fields = [.. Fields.Of(holds).Where(plan.Has)];
        var evidence = planned.EvidenceFor(plan.Header);
        int[] features = holds == Holds.Features
            ? [.. Enumerable.Range(0, plan.Header.Count)
                .Where(column => !plan.Uses(column) && IsFeature(evidence, column))]
            : [];
        Spellings.SettleNumbers(plan, evidence, features);
        plan.RefuseIfInDoubt();

        // Sales may name a store by its id or by its name.
        int[] aliases = holds is Holds.Stores or Holds.Features
            ? [.. new Candidates(plan).Others(Field.Store).Select(alias => alias.Column)
                .Where(column => IsAlias(plan, evidence, column))]
            : [];
        var rows = new List<string?[]>();
        var readers = new Dictionary<Header, Cells>();
        foreach (var record in planned.Table.Read())
        {
            if (record.Problem is { } problem)
            {
                throw new RefusalException($"{planned.Table.Unit} {record.Position}: {problem}");
            }

            var row = record[0];
            if (planned.PlanFor(row.Header, record) != plan)
            {
                continue;
            }

            var cells = readers.TryGetValue(row.Header, out var known)
                ? known
                : readers[row.Header] = new Cells(plan, row.Header);
            cells.Start(row);
            string CellAt(int column) =>
                row[row.Header.IsMissing ? column : row.Header.IndexOf(plan.Header.Names[column])].ToString();
            string?[] values = [.. fields.Select(field => Read(cells, field, plan)),
                .. features.Select(column => Feature(CellAt(column), plan.DecimalMarks[column]))];
            if (cells.Problem is not null && !Words.IsTotal(row[0]))
            {
                throw new RefusalException($"{planned.Table.Unit} {record.Position}: {cells.Problem}");
            }

            if (cells.Problem is null && (values[0] is not null || holds == Holds.Products)
                && (holds != Holds.Features || values[1] is not null))
            {
                rows.Add(values);
                rows.AddRange(aliases.Select(CellAt).Where(alias => alias.Length > 0)
                    .Select(alias => (string?[])[alias, .. values[1..]]));
            }
        }

        string[] columns = [.. fields.Select(
            field => field switch { Field.Time => "date", Field.TargetPeriod => "period", _ => field.Name() }),
            .. features.Select(column => plan.Header.Names[column].ToLowerInvariant().Replace(' ', '_'))];
        return new ReferenceTable(Enum.Parse<ReferenceKind>(holds.ToString()), source, columns, rows);
    }

    private static bool IsFeature(Evidence evidence, int column) =>
        evidence.IsNumeric(column, ifEmpty: true) && evidence.Header.Keys[column].Any(char.IsLetter);

    private static bool IsAlias(Plan plan, Evidence evidence, int column) =>
        evidence.Sample.GroupBy(row => row[column].ToString())
            .All(rows => rows.DistinctBy(row => row[plan.ColumnOf(Field.Store)].ToString()).Count() == 1);

    private static string? Feature(string cell, DecimalMark mark) =>
        NumberText.Parse(cell)?.Under(mark)?.ToString(CultureInfo.InvariantCulture);

    private static string? LastDate(Cells cells, Plan plan)
    {
        if (TimeParser.Parse(cells[Field.Until])?.DayUnder(plan.DayOrder) is { } day)
        {
            return EventTime.Date(day).ToString("O", CultureInfo.InvariantCulture);
        }

        cells.Fail(Field.Until, "which is not a date. Write it as the first date is written.");
        return null;
    }

    private static string? TargetPeriod(Cells cells)
    {
        var period = TargetColumns.PeriodOf(cells[Field.TargetPeriod].ToString());
        if (period is null)
        {
            cells.Fail(Field.TargetPeriod, "which is not a period. Write day, week or month.");
        }

        return period;
    }

    private static string? Read(Cells cells, Field field, Plan plan) => field switch
    {
        _ when Words.IsBlank(cells[field]) => null,
        Field.Time => cells.Time() is { } time
            ? EventTime.At(time.Micros).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : null,
        Field.TimeZone => cells.Zone()?.Id,
        Field.Holiday => cells.Flag(field) is { } flag ? ResultFormats.Text(flag) : null,
        Field.Until => LastDate(cells, plan),
        Field.TargetPeriod => TargetPeriod(cells),
        Field.Promotion when Words.FlagOf(cells[field]) is { } isOn => ResultFormats.Text(isOn),
        _ when field.IsNumber() => cells.Number(field) is not Column.Missing and var size ? Exact.Format(size) : null,
        Field.Customer when Words.IsPerson(cells[field]) => null,
        _ => NameKey.Tidy(NameText.Clean(cells[field])).ToString(),
    };
}
