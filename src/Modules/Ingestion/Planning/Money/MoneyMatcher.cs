namespace LiveInsight.Ingestion;

/// <summary>
/// Matches a sale's figures. Names propose, and arithmetic decides; <see cref="Work"/> lists the steps.
/// </summary>
internal static class MoneyMatcher
{
    private static readonly Field[] LineFields = [Field.UnitPrice, Field.Amount, Field.Discount, Field.Tax];

    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        // A layout's word stands, unless the table has figures that it does not speak of, or the user has changed it.
        bool IsUnsettled(Field field) =>
            candidates.For(field).Any(source => !source.IsLoose)
                || plan.Sources.GetValueOrDefault(field)?.IsFromUser == true;
        var isStated = plan.Constants.ContainsKey(Field.Amount) || plan.Layout is { IsComplete: true }
            || (plan.Layout is not null && !LineFields.Any(IsUnsettled));
        var isLiteral = plan.IsPlain && candidates.HasAny(Field.Amount, Field.UnitPrice, Field.OrderTotal)
            && !plan.Sources.Keys.Any(LineFields.Contains);
        if (isStated || isLiteral || evidence.First.Count == 0)
        {
            MatchByName(plan, candidates, evidence, (field, _) => !isStated || !LineFields.Contains(field));
            if (plan.Layout is { IsComplete: true })
            {
                SettleLayoutTax(plan, candidates, evidence);
            }
        }
        else
        {
            MatchByName(plan, candidates, evidence, (_, column) =>
                plan.Header.LinesPrefix is not null && !plan.Header.IsLine(column));
            Work(plan, candidates, evidence);
            plan.DropsRefunded &= plan.Has(Field.Status) && !plan.Has(Field.Refunded) && evidence.IsWhole
                && !HasReturns(plan, evidence);
            bool IsNegative(Row row, Field field) => NumberText.Parse(row[plan.ColumnOf(field)])?.Value < 0;
            plan.SignsAmounts = evidence.IsWhole
                && evidence.Sample.Any(row => IsNegative(row, Field.Quantity) && IsNegative(row, Field.Amount));
        }

        if (!plan.Has(Field.Quantity) && !plan.Has(Field.Amount) && plan.Has(Field.UnitPrice))
        {
            plan.Constants[Field.Quantity] = "1";
            plan.Notes.Add("No column holds a quantity, so each line is one unit.");
        }
    }

    private static void Work(Plan plan, Candidates candidates, Evidence evidence)
    {
        // 1. Profile every column of numbers.
        var figures = Figures.Profile(plan, candidates, evidence);
        plan.IsProvisional |= figures.All.Count(figure => figure.Role is not (Role.Quantity or Role.Unknown)) != 1
            || (figures.Of(Role.Quantity).Count == 0 && figures.Of(Role.Price).Count > 0);
        plan.DropsRefunded = true;

        // 2. Find the quantity, and tell the price of a unit from the total of a line.
        UnitPrices.Find(figures);
        NoMoney.TakeCostAsTotal(figures);
        Signs.MapQuantity(figures, evidence);

        // 3. Set aside what is stated once for a whole order.
        var orders = new Orders(figures, evidence);
        var byOrder = new OrderFigures(figures, orders).Separate();
        if (byOrder is null && figures.Of(Role.Total).Count + figures.Of(Role.Price).Count == 0)
        {
            NoMoney.Settle(figures, candidates, evidence);
            return;
        }

        // 4. Find the equations between the totals, propose a reading for each, and take the best.
        var choice = byOrder is null ? new Choice(figures, Field.Amount) : new Choice(byOrder, Field.OrderTotal);
        ReadingWriter.Write(choice);
        SideFigures.Match(choice, figures, orders, candidates);

        // 5. Ask about whatever that reading leaves unexplained.
        new MoneyDoubts(choice).Raise();
        Signs.CheckTotal(choice);
    }

    private static void MatchByName(Plan plan, Candidates candidates, Evidence evidence, Func<Field, int, bool> takes)
    {
        bool Suits(Field field, Source source) => !source.IsLoose && takes(field, source.Column)
            && (!evidence.IsWhole || (plan.IsPlain && field != Field.Shipping)
                || evidence.IsNumeric(source.Column, ifEmpty: true));
        foreach (var field in Fields.Of(Holds.Sales).Where(field => Figures.IsMoney(field) && field != Field.Refunded))
        {
            if (candidates.For(field).FirstOrDefault(source => Suits(field, source)) is { } source)
            {
                plan.Sources[field] = source;
            }
        }
    }

    /// <summary>
    /// Some products let each shop choose whether its prices include tax, so their layout cannot say.
    /// </summary>
    private static void SettleLayoutTax(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (plan.Instructions.AmountIs is not null || !plan.Sources.ContainsKey(Field.Amount)
            || !plan.Sources.ContainsKey(Field.Tax)
            || plan.TaxIs != Portion.Amount || !evidence.IsWhole)
        {
            return;
        }

        var figures = Figures.Profile(plan, candidates, evidence);
        if ((figures.StatedAs(Field.Amount), figures.StatedAs(Field.Tax)) is not ({ } amount, { IsEmpty: false } tax))
        {
            return;
        }

        var isInside = TaxRates.IsInside(amount, tax);
        plan.AmountIs = isInside == false ? AmountIs.BeforeTax : AmountIs.Billed;
        plan.IsMoneyConclusive = true;
        if (isInside is null)
        {
            plan.Check(MoneyDoubts.WhetherTotalHasTax(figures.Quote(amount), figures.Quote(tax),
                isDiscountTaken: true));
        }
    }

    private static bool HasReturns(Plan plan, Evidence evidence)
    {
        int[] signed = [.. new[] { Field.Amount, Field.Quantity, Field.UnitPrice,
            Field.OrderTotal }.Select(plan.ColumnOf)];
        var type = plan.ColumnOf(Field.Type);
        return evidence.Own().Any(row =>
            signed.Any(column => row[column].ContainsAny('-', '(', '−') && NumberText.Parse(row[column])?.Value < 0)
            || (type >= 0 && Words.TypeOf(row[type]) == SaleType.Return));
    }
}
