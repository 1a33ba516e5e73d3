namespace LiveInsight.Ingestion;

/// <summary>What the columns of a table of stock or of promotions mean, beyond their names.</summary>
internal static class StockMatcher
{
    public static void Match(Plan plan, Candidates candidates)
    {
        if (plan.Holds == Holds.Promotions && candidates.For(Field.UnitPrice).FirstOrDefault() is { } price)
        {
            plan.Sources[Field.UnitPrice] = price;
        }

        if (plan.Holds != Holds.Stock)
        {
            return;
        }

        var quantity = plan.Has(Field.ToStore) ? Field.Transferred : Field.OnHand;
        if (!plan.Has(Field.Received) && plan.IsOpen(quantity)
            && candidates.Others(Field.Quantity).FirstOrDefault() is { } column)
        {
            plan.Sources[quantity] = column with { Evidence = "the quantity in a table of stock" };
        }

        if (plan.IsOpen(Field.CountIs) && plan.ColumnOf(Field.OnHand) is >= 0 and var count
            && plan.Header.Keys[count].StartsWith("closing", StringComparison.Ordinal))
        {
            plan.Constants[Field.CountIs] = "closing";
            plan.Notes.Add(
                $"{plan.Quote(count)} is read as the count at the end of its day. --set count_is=opening reads it as "
                    + "the first.");
        }
    }
}
