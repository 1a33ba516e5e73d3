namespace LiveInsight.Ingestion;

internal static class MoneyMatcher
{
    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        foreach (var field in (Field[])[Field.Quantity, Field.UnitPrice, Field.Amount, Field.Discount, Field.Tax])
        {
            if (candidates.For(field).FirstOrDefault(source => plan.IsPlain || evidence.IsNumeric(source.Column, ifEmpty: true)) is { } source)
            {
                plan.Sources[field] = source;
            }
        }

        if (!plan.Has(Field.Quantity) && !plan.Has(Field.Amount) && plan.Has(Field.UnitPrice))
        {
            plan.Constants[Field.Quantity] = "1";
        }
    }
}
