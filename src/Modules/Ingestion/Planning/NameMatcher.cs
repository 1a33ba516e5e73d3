namespace LiveInsight.Ingestion;

/// <summary>Matches every field but the time and a sale's money: by name, where the values agree with it.</summary>
internal static class NameMatcher
{
    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (plan.Holds == Holds.Sales)
        {
            FindLineRows(plan, candidates, evidence);
        }

        foreach (var field in Fields.Of(plan.Holds)
            .Where(field => field is not (Field.Time or Field.Date or (>= Field.Quantity and <= Field.Amount))))
        {
            var sources = candidates.For(field)
                .Where(source => plan.LineRows?.Column != source.Column && Suits(plan, field, source.Column, evidence)).ToList();

            // An empty column gives way to one that is filled.
            var hasChoice = sources.Count > 1 && evidence.IsWhole;
            if (hasChoice && sources.Find(source => evidence.Values(source.Column).Count > 0) is { } filled)
            {
                plan.Sources[field] = filled;
            }
            else if (sources.Count > 0)
            {
                plan.Sources[field] = sources[0];
            }
        }

        StockMatcher.Match(plan, candidates);

        if (plan.Holds is Holds.Products or Holds.Stock && plan.Has(Field.Sku) && plan.IsOpen(Field.Product)
            && Array.FindIndex(plan.Header.Keys, key => key is "name" or "nom" or "nombre" or "nome" or "naam") is >= 0 and var name)
        {
            plan.Sources[Field.Product] = new Source(name, "the name beside a sku");
        }
    }

    /// <summary>Some tills write a row for the sale, one for each line and one for each payment.</summary>
    private static void FindLineRows(Plan plan, Candidates candidates, Evidence evidence)
    {
        foreach (var source in plan.IsPlain ? [] : candidates.For(Field.Type))
        {
            if (evidence.Values(source.Column)
                .Find(value => Letters.Key(value) is "saleline" or "lineitem" or "orderline" or "saleitem") is { } line)
            {
                plan.LineRows = (source.Column, line);
                plan.Notes.Add($"Only rows whose {plan.Quote(source.Column)} is '{line}' are lines; the others repeat their sums.");
                return;
            }
        }
    }

    private static bool Suits(Plan plan, Field field, int column, Evidence evidence)
    {
        var key = plan.Header.Keys[column];
        if (plan.IsPlain && (!evidence.IsWhole || field is not (Field.Type or Field.Shipping)))
        {
            return true;
        }

        switch (field)
        {
            case Field.Type:
                plan.IsProvisional = true;
                return key is "isreturn" or "isrefund"
                    || evidence.Mostly(column, value => Words.TypeOf(value) is not null, ifEmpty: key == "type")
                    || evidence.Sample.Any(row => row[column].Length > 1 && Words.TypeOf(row[column]) == SaleType.Return);
            case Field.Customer when key is "customer" or "client" or "kunde" or "cliente" or "klant":
                // Without digits these are people's names, which are not stored.
                return !evidence.IsWhole
                    || evidence.Mostly(column, value => value.Any(char.IsAsciiDigit) && !value.Contains('@', StringComparison.Ordinal));
            case Field.Seller when key != "seller":
                return evidence.Mostly(column, value => value.Any(char.IsAsciiDigit));
            case Field.Payment:
                return !evidence.Mostly(column, value => NumberText.Parse(value) is { Mark: not DecimalMark.Unsettled });
            case Field.Currency:
                return !evidence.IsNumeric(column) || evidence.Mostly(column, value => value.Length == 3);
            case Field.Holiday:
                return evidence.Mostly(column, value => Words.FlagOf(value) is not null, ifEmpty: true);
            default:
                return !field.IsNumber() || !evidence.IsWhole || evidence.IsNumeric(column, ifEmpty: true);
        }
    }
}
