using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>Recognises a table of revenue targets, and maps its columns.</summary>
internal static partial class TargetColumns
{
    /// <summary>
    /// True, with the columns mapped, for a table of targets. One that has takings beside its targets is a table of
    /// sales, unless the user says that it is reference data.
    /// </summary>
    public static bool Claim(Plan plan, Candidates candidates, Evidence evidence, ReadOptions options)
    {
        var named = candidates.Unused
            .Where(column => TargetName().IsMatch(plan.Header.Keys[column]) && evidence.IsNumeric(column))
            .ToList();
        bool HasOther(Field field) =>
            plan.Has(field) || candidates.For(field).Any(source => !named.Contains(source.Column));

        Field[] ofSales = [Field.Amount, Field.OrderTotal, Field.UnitPrice, Field.Quantity];
        var isFiner = candidates.HasAny(
            Field.Transaction, Field.Sku, Field.Product, Field.Category, Field.Seller, Field.Customer);
        var seemsOne = named.Count > 0 && !isFiner && (options.IsReference || !Array.Exists(ofSales, HasOther));
        if (options.Kind is not null || !evidence.IsWhole || !(seemsOne || plan.Has(Field.Target)))
        {
            return false;
        }

        if (!plan.Has(Field.Target))
        {
            plan.Sources[Field.Target] = named is [var only]
                ? new Source(only, "a target's name")
                : throw new RefusalException(
                    "Several columns hold targets. Name that of revenue with --map target=COLUMN.");
        }

        var ofPeriods = candidates.Unused.Where(column => evidence.Mostly(column, cell => PeriodOf(cell) is not null));
        if (plan.IsOpen(Field.TargetPeriod) && ofPeriods.ToList() is [var column, ..])
        {
            plan.Sources[Field.TargetPeriod] = new Source(column, "it holds day, week or month");
        }

        return true;
    }

    /// <summary>
    /// Where no column says so, the name of the dates or of the targets may: "Month", or "Weekly target".
    /// </summary>
    public static void Check(Plan plan, Evidence evidence)
    {
        if (!plan.Has(Field.Time))
        {
            throw new RefusalException(
                "It holds targets, and no dates. Name a column with --map time=COLUMN, or give one with --set "
                    + "time=2025-03-01.");
        }

        var named = new[] { Field.Target, Field.Time }.Where(plan.Sources.ContainsKey)
            .Select(field => PeriodOf(PeriodWord().Match(plan.Header.Keys[plan.ColumnOf(field)]).Value));
        if (plan.IsOpen(Field.TargetPeriod) && named.OfType<string>().FirstOrDefault() is { } period)
        {
            plan.Constants[Field.TargetPeriod] = period;
        }

        // Targets are round figures: 50,000 and 50.000 are both fifty thousand.
        var column = plan.ColumnOf(Field.Target);
        var grouped = column < 0 ? null : evidence.Values(column).Select(cell => Thousands().Match(cell))
            .FirstOrDefault(match => match.Success);
        if (grouped is not null && plan.Instructions.DecimalMark is null)
        {
            plan.DecimalMarks[column] = grouped.Groups[1].Value == "," ? DecimalMark.Point : DecimalMark.Comma;
        }
    }

    public static string? PeriodOf(string cell) => Letters.Key(cell) switch
    {
        "day" or "daily" => "day",
        "week" or "weekly" => "week",
        "month" or "monthly" => "month",
        _ => null,
    };

    [GeneratedRegex("^(daily|weekly|monthly|net|sales|revenue|store)*"
        + "(target|budget|goal|quota|objectif|objetivo|presupuesto|obiettivo|umsatzziel|ziel|doel)s?"
        + "(sales|revenue|amount|value|eur|usd|gbp)?$")]
    private static partial Regex TargetName();

    [GeneratedRegex("daily|week|month")]
    private static partial Regex PeriodWord();

    [GeneratedRegex(@"^\D*[1-9]\d{0,2}([.,])\d{3}\D*$")]
    private static partial Regex Thousands();
}
