namespace LiveInsight.Ingestion;

/// <summary>Matches a sale's figures. Names propose; arithmetic decides.</summary>
internal static class MoneyMatcher
{
    public const string GrowsWithQuantity = "it grows with the quantity of a product";

    private static readonly Field[] MoneyFields = [Field.UnitPrice, Field.Amount, Field.Discount, Field.Tax];

    private static readonly string[] Adjustments = ["disc", "promo", "coupon", "rebate", "rabat", "markdown", "refund", "return", "tax",
        "vat", "gst", "moms"];

    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (candidates.For(Field.Quantity).FirstOrDefault(source => plan.IsPlain || !evidence.IsWhole
            || evidence.IsNumeric(source.Column, ifEmpty: true)) is { } quantity)
        {
            plan.Sources[Field.Quantity] = quantity;
        }

        // A layout's word stands, unless the table has figures that it does not speak of, or the user has changed it.
        var leavesTaxOpen = plan.Layout is { IsComplete: true } && plan.Has(Field.Amount) && plan.Has(Field.Tax) && plan.Instructions.AmountIs is null;
        var isStated = plan.Constants.ContainsKey(Field.Amount)
            || (plan.Layout is not null && !leavesTaxOpen
                && !MoneyFields.Any(field => candidates.For(field).Any() || plan.Sources.GetValueOrDefault(field)?.Evidence == "--map"));
        var isLiteral = plan.IsPlain && candidates.HasAny(Field.Amount, Field.UnitPrice, Field.OrderTotal)
            && !plan.Sources.Keys.Any(MoneyFields.Contains);
        if (isLiteral || evidence.First.Count == 0)
        {
            foreach (var field in MoneyFields)
            {
                if (candidates.For(field).FirstOrDefault() is { } source)
                {
                    plan.Sources[field] = source;
                }
            }
        }
        else if (!isStated)
        {
            Work(new MoneyColumns(plan, candidates, evidence), evidence);
        }

        if (!plan.Has(Field.Quantity) && !plan.Has(Field.Amount) && plan.Has(Field.UnitPrice))
        {
            plan.Constants[Field.Quantity] = "1";
            plan.Notes.Add("No column holds a quantity, so each line is one unit.");
        }
    }

    private static void Work(MoneyColumns money, Evidence evidence)
    {
        var plan = money.Plan;
        plan.IsProvisional |= money.Discounts.Count + money.Taxes.Count > 0 || money.Totals.Count + money.Prices.Count != 1
            || !plan.Has(Field.Quantity) && money.Prices.Count > 0;
        FindProduct(money);
        OrderColumns.Separate(money);
        if (evidence.IsWhole)
        {
            CheckPriceAndTotal(money);
        }

        LineTotals.Choose(money);
        plan.Warnings.AddRange(money.Unknown
            .Where(term => !plan.Uses(term.Source.Column) && Adjustments.Any(plan.Header.Keys[term.Source.Column].Contains)
                && money.Figures.HasAny(term.Source.Column))
            .Where(term => !plan.Has(Field.Amount) || plan.Header.Keys[term.Source.Column].StartsWith("re", StringComparison.Ordinal))
            .Select(term => $"{money.Quote(term)} is not read, and may change what was billed. 'liveinsight inspect' shows the mapping, "
                + "and --map changes it."));
        plan.DropsRefunded = plan.Has(Field.Status) && !plan.Has(Field.Refunded) && evidence.IsWhole && !HasReturns(plan, evidence);
    }

    private static bool HasReturns(Plan plan, Evidence evidence)
    {
        int[] signed = [plan.ColumnOf(Field.Amount), plan.ColumnOf(Field.Quantity), plan.ColumnOf(Field.UnitPrice),
            plan.ColumnOf(Field.OrderTotal)];
        return evidence.Own()
            .Any(row => signed.Any(column => row[column].ContainsAny('-', '(', '−') && NumberText.Parse(row[column])?.Value < 0)
            || (plan.Has(Field.Type) && Words.TypeOf(row[plan.ColumnOf(Field.Type)]) == SaleType.Return));
    }

    /// <summary>Looks for quantity × price = total where names do not give all three.</summary>
    private static void FindProduct(MoneyColumns money)
    {
        var plan = money.Plan;
        if (!plan.IsOpen(Field.Quantity) && money.Prices.Count + money.Totals.Count > 0)
        {
            return;
        }

        // "Amount" is the quantity to some.
        List<Term> quantities = plan.Sources.TryGetValue(Field.Quantity, out var named) ? [money.TermOf(named)]
            : [.. money.Unknown.Concat(money.Totals.Where(total => !total.Source.IsStated))
                .OrderBy(term => !money.Figures.IsWhole(term.Source.Column)).ThenBy(term => Figures.Median(term.Values))];
        List<Term> prices = money.Prices.Count > 0 ? money.Prices : plan.IsOpen(Field.UnitPrice) ? money.Unknown : [];
        var rows = Math.Min(money.Figures.Count, 200);
        foreach (var (quantity, price) in quantities.SelectMany(_ => prices, (quantity, price) => (quantity, price))
            .Where(pair => pair.quantity != pair.price))
        {
            var product = new Term(price.Source, [.. quantity.Values.Zip(price.Values, (units, each) => units * each).Take(rows)],
                IsProduct: true);
            var sums = new Sums(quantity.Values[..rows], money.Discounts, money.Taxes, null);
            var total = money.Totals.Concat(money.Unknown)
                .FirstOrDefault(total => total != quantity && total != price && Enumerable.Range(0, rows)
                .Any(row => quantity.Values[row] is > 0 and not 1 && price.Values[row] is > 0 and not 1 && total.Values[row] > 0
                    && !Sums.Agree(total.Values[row], price.Values[row]))
                && sums.Best(total, product) is { } sum && sum.Fits * 10 >= sum.Rows * 9 && (sum.Rows > 1 || money.Prices.Count > 0));
            if (total is not null)
            {
                plan.Sources.TryAdd(Field.Quantity, quantity.Source with { Evidence = "arithmetic" });
                money.Totals.Remove(quantity);
                money.Prices.AddRange(money.Prices.Contains(price) ? [] : [price]);
                money.Totals.AddRange(money.Totals.Contains(total) ? [] : [total]);
                money.Unknown.RemoveAll(term => term == quantity || term == price || term == total);
                return;
            }
        }
    }

    /// <summary>With only a price or only a total, no sum can check it. What can is that a product keeps its unit price.</summary>
    private static void CheckPriceAndTotal(MoneyColumns money)
    {
        var plan = money.Plan;
        if (plan.IsOpen(Field.Quantity) && money is { Totals: [], Prices: [var price, ..] }
            && money.Unknown.Find(term => LooksLikeQuantity(money, term)) is { } count)
        {
            throw new RefusalException(
                $"No column is named as the quantity to go with {money.Quote(price)}, but {money.Quote(count)} could be it. "
                + $"Pass {plan.MapOption(Field.Quantity, count.Source.Column)}, or --set quantity=1 if each line is one unit.");
        }

        var item = new[] { Field.Product, Field.Sku, Field.Category }.Select(plan.ColumnOf).FirstOrDefault(column => column >= 0, -1);
        if (item < 0 || !plan.Sources.ContainsKey(Field.Quantity) || (money.Prices.Count > 0) == (money.Totals.Count > 0)
            || money.Prices.Concat(money.Totals).Any(term => term.Source.IsStated))
        {
            return;
        }

        var (term, units) = (money.Prices.Concat(money.Totals).First(), money.Units);
        var pairs = money.Figures.GroupBy(item).SelectMany(rows => rows.Zip(rows.Skip(1)))
            .Where(pair => units[pair.First] > 0 && units[pair.Second] > 0 && units[pair.First] != units[pair.Second]
                && term.Values[pair.First] > 0).ToList();
        var same = pairs.Count(pair => term.Values[pair.First] == term.Values[pair.Second]);
        var growing = pairs.Count(pair =>
            Sums.Agree(term.Values[pair.First] / units[pair.First], term.Values[pair.Second] / units[pair.Second]));
        if (money.Prices.Count > 0 && growing > 3 * same && growing * 2 > pairs.Count)
        {
            money.Totals.AddRange(money.Prices.Select(each => each with { Source = each.Source with { Evidence = GrowsWithQuantity } }));
            money.Prices.Clear();
        }
        else if (money.Totals.Count > 0 && same >= 3 && same > 3 * growing && same * 2 > pairs.Count)
        {
            throw new RefusalException($"{money.Quote(term)} is named like a line's total, but stays the same whatever the quantity. "
                + $"Pass {plan.MapOption(Field.UnitPrice, term.Source.Column)} if it is the price of one, or "
                + $"{plan.MapOption(Field.Amount, term.Source.Column)}.");
        }
    }

    /// <summary>Small whole numbers from 1, under a name that is no id's.</summary>
    private static bool LooksLikeQuantity(MoneyColumns money, Term term) =>
        money.Figures.IsWhole(term.Source.Column) && Figures.Median(term.Values) is >= 1 and <= 12 && term.Values.Any(value => value > 1)
        && money.Plan.Header.Keys[term.Source.Column] is var key
        && !((string[])["id", "no", "nr", "number", "code", "rating", "size", "line", "till", "register", "table"]).Any(key.EndsWith)
        && !term.Values.Zip(term.Values.Skip(1)).All(pair => pair.Second == pair.First + 1 && money.Figures.Count > 3);
}
