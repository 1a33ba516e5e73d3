namespace LiveInsight.Ingestion;

/// <summary>Checks a reading against quantity × price, where no equation ties the two together.</summary>
internal sealed class ProductDoubts(Choice choice)
{
    private readonly Figures figures = choice.Figures;
    private readonly Plan plan = choice.Figures.Plan;
    private readonly Figure total = choice.Best.Total;

    public Doubt? Find() => choice.Field != Field.Amount ? null
        : total.IsProduct ? UnnamedTotal() ?? UnnamedQuantity() ?? RivalQuantity() ?? UnnamedDiscount()
        : TotalIsPrice() ?? TotalIsNoProduct();

    private Answer As(Field field, Figure figure, string text) =>
        new Answer(text).Mapping(field, plan.Spell(figure.Source));

    private Doubt? UnnamedTotal()
    {
        var near = figures.Of(Role.Unknown).Find(figure => figure.IsNear(total) && figure.DiffersFrom(total)
            && figure.RatiosTo(total) is var ratios
            && ratios.Count(ratio => ratio is >= 0.5 and <= 1.35) * 10 >= ratios.Count * 9);
        return near is null || !plan.IsOpen(Field.Amount) ? null : new Doubt(
            $"{figures.Quote(near)} is near {figures.Quote(total)}, and is not read. Which was billed?",
            [new Answer(figures.Quote(total)).Mapping(Field.Amount, ""), As(Field.Amount, near, figures.Quote(near))]);
    }

    /// <summary>Small whole numbers from 1, that do not just count the rows.</summary>
    private Doubt? UnnamedQuantity()
    {
        var count = figures.Of(Role.Unknown)
            .Find(figure => figure.IsWhole && Figure.Median(figure.Values) is >= 1 and <= 50
            && figure.Values.Any(value => value > 1)
            && !(figures.Count > 3 && figure.Values.Zip(figure.Values.Skip(1))
                .All(pair => pair.Second == pair.First + 1)));
        return count is null || !plan.IsOpen(Field.Quantity) ? null : new Doubt(
            $"No column is named as the quantity to go with {figures.Quote(total)}. Is it {figures.Quote(count)}?",
            [new Answer("No, each line is one unit").Mapping(Field.Quantity, ""), As(Field.Quantity, count, "Yes")]);
    }

    private Doubt? RivalQuantity()
    {
        if (figures.Quantity is not { Source.IsStated: false } quantity || quantity.Marks.HasFlag(Marks.Sold))
        {
            return null;
        }

        var rival = figures.Of(Role.Quantity)
            .Find(other => other.IsWellNamed == quantity.IsWellNamed && !other.IsEmpty && other.DiffersFrom(quantity));
        return rival is null ? null
            : new Doubt($"{figures.Quote(quantity)} and {figures.Quote(rival)} differ. Which is the quantity sold?",
            [As(Field.Quantity, quantity, figures.Quote(quantity)), As(Field.Quantity, rival, figures.Quote(rival))]);
    }

    /// <summary>Often zero, with cents, and never more than the line.</summary>
    private Doubt? UnnamedDiscount()
    {
        var figure = figures.Of(Role.Unknown)
            .Find(figure => figure.Values.Any(value => value % 1 > 0) && figure.NeverExceeds(total)
            && figure.SetRows.Count() * 10 <= figures.Count * 7);
        return figure is null || !plan.IsOpen(Field.Discount) ? null
            : new Doubt($"{figures.Quote(figure)} is not read. Is it a discount?",
            [new Answer("No, leave it out").Mapping(Field.Discount, ""),
                As(Field.Discount, figure, "Yes, take it off")]);
    }

    private Doubt? TotalIsPrice()
    {
        var isPrice = figures.Quantity is not null && choice.Best.Proof?.Start.IsProduct != true
            && UnitPrices.StaysTheSame(figures, total);
        return !isPrice ? null : new Doubt(
            $"{figures.Quote(total)} stays the same for a product, whatever the quantity. Is it the price of one, or "
                + "the line's total?",
            [As(Field.Amount, total, "The line's total"),
                As(Field.UnitPrice, total, "The price of one").Mapping(Field.Amount, "")]);
    }

    /// <summary>
    /// A total that is named as one stands. One that is not must be near quantity × price, or it may be something else.
    /// </summary>
    private Doubt? TotalIsNoProduct()
    {
        if (choice.Billing.Price is not { IsEmpty: false } price || choice.Best.Linked.Any(figure => figure.IsProduct))
        {
            return null;
        }

        var product = figures.Times(price);
        var ratios = total.RatiosTo(product);
        var lacksQuantity = figures.Quantity is null && !plan.Has(Field.Quantity);
        var isMultiple = lacksQuantity && ratios.Count(ratio =>
            ratio >= 0.99 && Math.Abs(ratio - Math.Round(ratio)) < 0.01) * 10 >= ratios.Count * 8;
        var mayBeQuantity = lacksQuantity && total.IsWhole && !isMultiple && !total.IsNear(product);
        var isExplained = choice.Best.IsDiscountTaken is not null || choice.Best.IsTaxInside is not null;
        var isOfLine = total.IsWellNamed
            && (total.Meaning?.Field != Field.OrderTotal || plan.Has(Field.Transaction) || total.IsNear(product));
        var isVagueButNear = total.Meaning is { IsLoose: false } && !total.Marks.HasFlag(Marks.Paid)
            && total.IsNear(product);
        var mayBePayout = total.Marks.HasFlag(Marks.Net) && !total.Marks.HasFlag(Marks.Sold)
            && figures.Of(Role.Discount).Count == 0 && Figure.Median(ratios) < 0.98;
        if (isMultiple || isExplained || ((isOfLine || isVagueButNear) && !mayBeQuantity && !mayBePayout))
        {
            var note = $"{figures.Quote(total)} is not always {figures.Quote(product)}; the source's own total stands.";
            (isMultiple || isExplained || total.IsNear(product) ? plan.Notes : plan.Warnings).Add(note);
            return null;
        }

        return new Doubt(
            $"{figures.Quote(total)} is not {figures.Quote(product)}, and no column shows why. What is it?",
        [
            choice.AnswerFor(choice.Best, "What was billed"),
            .. mayBeQuantity ? [As(Field.Quantity, total, "The quantity")] : (Answer[])[],
            new Answer("Something else: work the amount out from the price").Mapping(Field.Amount, ""),
        ]);
    }
}
