namespace LiveInsight.Ingestion;

/// <summary>Matches every field but the time and a sale's money: by name, where the values agree with it.</summary>
internal static class NameMatcher
{
    /// <summary>A column with unknown words in its name is taken for these only if it has few values.</summary>
    private static readonly Field[] Groupings = [Field.Store, Field.Category, Field.Brand, Field.Payment, Field.Channel,
        Field.Region];

    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        // One message, or a table under the fields' own names, is taken at its word.
        var isJudged = plan.Holds == Holds.Sales && evidence.IsWhole && !plan.IsPlain;
        if (plan.Holds == Holds.Sales)
        {
            FindLineRows(plan, candidates, evidence);
        }

        if (isJudged)
        {
            ProductMatcher.MatchNamed(plan, candidates, evidence);
            WordDoubts.MatchStatus(plan, candidates, evidence);
        }

        foreach (var field in Fields.Of(plan.Holds).Where(field => IsMatchedHere(plan, field, isJudged)))
        {
            var named = isJudged && Groupings.Contains(field) && plan.IsOpen(field) ? candidates.All(field)
                : candidates.For(field);
            var sources = named.Where(source =>
                plan.LineRows?.Column != source.Column && Suits(plan, field, source, candidates, evidence)).ToList();

            // An empty column gives way to one that is filled.
            var filled = sources.Count > 1 && evidence.IsWhole
                ? sources.Find(source => evidence.Values(source.Column).Count > 0) : null;
            if ((filled ?? sources.FirstOrDefault()) is { } best)
            {
                plan.Sources[field] = best;
            }
        }

        if (isJudged)
        {
            KeyMatcher.Match(plan, candidates, evidence);
            ProductMatcher.MatchUnnamed(plan, candidates, evidence);
            MatchPaymentByValues(plan, candidates, evidence);
            plan.FirstPayments = FirstPayments.Find(plan, candidates, evidence);
        }

        StockMatcher.Match(plan, candidates);
        if (plan.Holds is Holds.Products or Holds.Stock && plan.Has(Field.Sku) && plan.IsOpen(Field.Product)
            && candidates.About(Topic.Name).Where(column => candidates.NameOf(column).IsUnderstood)
                .FirstOrDefault(-1) is >= 0 and var name)
        {
            plan.Sources[Field.Product] = new Source(name, "the name beside a sku");
        }
    }

    private static bool IsMatchedHere(Plan plan, Field field, bool isJudged) => field switch
    {
        Field.Time or Field.Date => false,
        >= Field.Quantity and <= Field.Amount => false,
        _ when plan.Holds == Holds.Sales && Figures.IsMoney(field) => false,
        _ when plan.IsPinnedAbsent(field) => false,
        Field.Transaction or Field.Till or Field.LineId or Field.UpdatedAt or Field.Product or Field.Status =>
            !isJudged,
        _ => true,
    };

    /// <summary>Some tills write a row for the sale, one for each line and one for each payment.</summary>
    private static void FindLineRows(Plan plan, Candidates candidates, Evidence evidence)
    {
        foreach (var source in plan.IsPlain ? [] : candidates.For(Field.Type))
        {
            if (evidence.Values(source.Column)
                .Find(value => Letters.Key(value) is "saleline" or "lineitem" or "orderline" or "saleitem") is { } line)
            {
                plan.LineRows = (source.Column, line);
                plan.Notes.Add(
                    $"Only rows whose {plan.Quote(source.Column)} is '{line}' are lines; the others repeat their "
                    + "sums.");
                return;
            }
        }
    }

    /// <summary>A column that is called the type, and holds cash and card.</summary>
    private static void MatchPaymentByValues(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (plan.IsOpen(Field.Payment)
            && candidates.All(Field.Type).FirstOrDefault(source =>
                evidence.Mostly(source.Column, value => Words.Is(Topic.CellPayment, value))) is { } type)
        {
            plan.Sources[Field.Payment] = type with { Evidence = "it holds payment methods" };
        }
    }

    private static bool Suits(Plan plan, Field field, Source source, Candidates candidates, Evidence evidence)
    {
        var (column, key, name) = (source.Column, plan.Header.Keys[source.Column], candidates.NameOf(source.Column));
        if (plan.IsPlain && source.Rank == 0 && (!evidence.IsWhole || field != Field.Type))
        {
            return true;
        }

        // "Store sales" is no store, and a name that was put together decides nothing for a single message.
        var isComposed = source.Rank >= Meaning.Composed;
        if ((isComposed && name.As(Field.Amount) is not null && evidence.IsNumeric(column))
            || (isComposed && field == Field.OnHand && plan.Holds == Holds.Sales)
            || (isComposed && field is Field.Transaction or Field.Status or Field.Type
                && (plan.IsPlain || !evidence.IsWhole))
            || (source.IsLoose && (evidence.Distinct(column) * 4 > evidence.Sample.Count
                || evidence.IsNumeric(column) && !name.IsId)))
        {
            return false;
        }

        switch (field)
        {
            case Field.Type:
                plan.IsProvisional = true;
                return key is "isreturn" or "isrefund"
                    || evidence.Mostly(column, value => Words.TypeOf(value) is not null, ifEmpty: key == "type")
                    || evidence.Sample.Any(row =>
                        row[column].Length > 1 && Words.TypeOf(row[column]) == SaleType.Return)
                    || (evidence.IsWhole && evidence.Sample.Any(row => Letters.Key(row[column]) is "sale" or "sales"));
            case Field.Status:
                return key != "state" || evidence.Mostly(column, value => plan.NewStatuses().Of(value) is not null);
            case Field.Customer when !name.IsId:
                // Without digits these are people's names, which are not stored. "Walk-in" counts once, however often
                // it stands there.
                var values = evidence.Values(column).Distinct().ToList();
                return evidence.IsWhole
                    ? values.Count > 0 && values.Count(value => value.Any(char.IsAsciiDigit)
                        && !value.Contains('@', StringComparison.Ordinal)) * 2 >= values.Count
                    : !isComposed;
            case Field.Payment:
                return !evidence.Mostly(column, value => value[0] is '[' or '{'
                    || NumberText.Parse(value) is { Mark: not DecimalMark.Unsettled } or { Value: > 99 });
            case Field.Currency:
                return !evidence.IsNumeric(column) || evidence.Mostly(column, value => value.Length == 3);
            case Field.Holiday or Field.Partial:
                return evidence.Mostly(column, value => Words.FlagOf(value) is not null, ifEmpty: true);
            case Field.Sku:
                return name.IsId || source.Rank < Meaning.Composed
                    || !evidence.Mostly(column, value => value.Contains(' ', StringComparison.Ordinal));
            case Field.Coupon or Field.Variant or Field.Seller or Field.Channel when isComposed
                || field == Field.Coupon:
                return name.IsId || !evidence.IsNumeric(column);
            default:
                return !field.IsNumber() || !evidence.IsWhole || evidence.IsNumeric(column, ifEmpty: true);
        }
    }
}
