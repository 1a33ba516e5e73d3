namespace LiveInsight.Ingestion;

/// <summary>The last check of a reading's money: each method looks for one thing that it leaves unexplained.</summary>
internal sealed class MoneyDoubts(Choice choice)
{
    private readonly Figures figures = choice.Figures;
    private readonly Plan plan = choice.Figures.Plan;
    private readonly Reading reading = choice.Best;
    private readonly Figure total = choice.Best.Total;
    private readonly Billing billing = choice.Billing;

    private string TotalName => figures.Quote(total);

    public static Doubt WhetherPriceHasTax(string price, string tax) => new($"Does {price} include the tax in {tax}?",
    [
        new Answer("No, the tax comes on top").Setting("price_is", PriceIs.BeforeTax),
        new Answer("Yes, it is included").Setting("price_is", PriceIs.WithTax),
    ]);

    public static Doubt WhetherTotalHasTax(string total, string tax, bool isDiscountTaken) =>
        new($"Does {total} include the tax in {tax}?",
    [
        new Answer("Yes, it is included").Setting("amount_is", Billing.Compose(isDiscountTaken, true)),
        new Answer("No, the tax comes on top").Setting("amount_is", Billing.Compose(isDiscountTaken, false)),
    ]);

    public void Raise()
    {
        if (total is { IsProduct: false, Source.IsStated: true })
        {
            StatedTotalIsNotBilled();
            DiscountPortion();
            return;
        }

        // These all ask which total was billed, and the answer to one settles the rest of the money.
        var doubt = RivalTotals() ?? UnknownTerm() ?? new ProductDoubts(choice).Find()
            ?? VagueName() ?? UnseenCharges() ?? UnseenFees();
        if (doubt is not null)
        {
            plan.Check(doubt);
            return;
        }

        DiscountAndTax();
        DiscountPortion();
        if (reading.HasSurcharges != true && figures.Of(Role.Surcharge).Find(figure => !figure.IsEmpty) is { } surcharge
            && (total.IsProduct || reading.HasSurcharges == false))
        {
            plan.Warnings.Add($"{figures.Quote(surcharge)} is in no total, so it is not counted.");
        }
    }

    private Doubt? RivalTotals()
    {
        List<Reading> all = [reading, .. choice.Undecided.Take(3)];
        if (all.Count == 1)
        {
            return null;
        }

        List<Answer> answers = [.. all.Select(each => choice.AnswerFor(each, figures.Quote(each.Total)))];
        if (!total.IsProduct && all.TrueForAll(each => !each.Total.IsWellNamed || each.IsOfDepartment))
        {
            answers.Add(choice.AnswerFor(reading, "All of them together",
                Figure.SumOf([total, .. choice.Undecided.Select(each => each.Total)])));
        }

        return new Doubt(
            $"{string.Join(" and ", all.Select(each => figures.Quote(each.Total)))} differ, and no column shows why. "
            + "Which was billed?", answers);
    }

    /// <summary>
    /// Added, a column of unknown meaning may be shipping. Taken off a total that may be a payout, it may be a fee.
    /// </summary>
    private Doubt? UnknownTerm()
    {
        var mayBePayout = !total.IsWellNamed || total.Marks.HasFlag(Marks.Net);
        var linked = choice.Readings.Where(each => reading.Linked.Contains(each.Total));
        foreach (var each in linked.OrderBy(each => each != reading))
        {
            var term = each.Extras.Find(term => term.Role == Role.Unknown
                && (term.Sign > 0 ? each == reading || each.Total.IsWellNamed || mayBePayout : mayBePayout));
            if (term is not null && each.Proof is not null)
            {
                var name = figures.Quote(term.Figure);
                return new Doubt(
                    $"{figures.Quote(each.Total)} has {name} {(term.Sign > 0 ? "in it" : "taken off")}. What is "
                    + $"{name}?",
                [
                    choice.AnswerFor(each, term.Sign > 0 ? "A tax or a charge that is revenue" : "A discount"),
                    choice.AnswerFor(each, term.Sign > 0 ? "Shipping, a tip, a fee or a refund" : "A fee or a cost",
                        each.Without([.. each.Corrections, term])),
                ]);
            }
        }

        return null;
    }

    /// <summary>
    /// A word such as "value" among unknown ones proves nothing where other columns could be the money.
    /// </summary>
    private Doubt? VagueName()
    {
        var isGuess = total is { IsProduct: false, Meaning.IsLoose: true } && total.Marks.HasFlag(Marks.Vague)
            && reading.Linked.Count == 1 && choice.Field == Field.Amount;
        return isGuess && NoMoney.AmountsOffered(figures).ToList() is [_, ..] others
            ? new Doubt($"Only its name suggests that {TotalName} is what was paid. Which column is?",
                [choice.AnswerFor(reading, TotalName), .. others, .. WideTable.AnswersFor(figures)])
            : null;
    }

    /// <summary>The total of a receipt may hold its shipping or tip, and no equation shows whether it does.</summary>
    private Doubt? UnseenCharges()
    {
        var charges = figures.Of(Role.Charge)
            .FindAll(charge => !charge.IsEmpty && charge.IsWellNamed && charge.NeverExceeds(total));
        var isOfGoods = total.IsProduct
            || total.Marks.HasAny(Marks.Sold | Marks.OfLine | Marks.Subtotal | Marks.Net | Marks.BeforeTax)
            || total.Source.Evidence == UnitPrices.GrowsWithQuantity || choice.Field == Field.OrderTotal
            || plan.ChargesRepeat;
        var isShown = choice.Relations.IsApplied(Role.Charge, total) is not null
            || choice.Relations.AlikeIn(Role.Charge, total)
                .Any(other => other.IsProduct || other.Marks.HasAny(Marks.Subtotal | Marks.Sold));
        if (charges.Count == 0 || isOfGoods || isShown)
        {
            return null;
        }

        return new Doubt(
            $"Does {TotalName} include {string.Join(" and ", charges.Select(figures.Quote))}? Shipping and tips are "
            + "not revenue.",
        [
            choice.AnswerFor(reading, "No, count it whole"),
            choice.AnswerFor(reading, "Yes, take that off",
                reading.Without([.. charges.Select(charge => new Term(charge, 1))])),
        ]);
    }

    private Doubt? UnseenFees()
    {
        var fee = figures.Of(Role.Fee).Find(figure => !figure.IsEmpty && figure.IsWellNamed);
        var mayBePayout = !total.IsProduct && total.Marks.HasFlag(Marks.Net) && !total.Marks.HasFlag(Marks.Sold)
            && reading.Linked.Count == 1;
        return fee is null || !mayBePayout ? null
            : new Doubt($"Is {TotalName} what was left after {figures.Quote(fee)}?",
        [
            choice.AnswerFor(reading, "No, it is what was billed"),
            choice.AnswerFor(reading, "Yes, add the fee back", reading.Without([new Term(fee, -1)])),
        ]);
    }

    private void DiscountAndTax()
    {
        var discount = billing.Discount is { } off ? figures.Quote(off.Figure) : "";
        var tax = billing.Tax is { } on ? figures.Quote(on.Figure) : "";
        if (total.IsProduct)
        {
            if (billing.IsDiscountTaken is null)
            {
                plan.Ask(new Doubt($"Is {discount} still to be taken off {plan.Quote(total.Source)}?",
                [
                    new Answer("Yes, take it off").Mapping(Field.UnitPrice, plan.Spell(total.Source)),
                    new Answer("No, the price is after it").Mapping(Field.Discount, ""),
                ]));
            }

            if (billing.IsTaxInside is null)
            {
                // A stream that states its tax as an amount has always had it added.
                plan.Raise(WhetherPriceHasTax(plan.Quote(total.Source), tax),
                    holdsStreams: billing.Tax!.Portion is Portion.Percent or Portion.Fraction);
            }
        }
        else if (billing.IsDiscountTaken is null)
        {
            var answers =
                from isTaken in (bool[])[true, false]
                from isInside in billing.IsTaxInside is { } known ? [known] : (bool[])[true, false]
                let ofTax = billing.IsTaxInside is not null ? "" : isInside ? "; tax is included" : "; tax comes on top"
                select new Answer((isTaken ? "No, it is off already" : "Yes, take it off") + ofTax)
                    .Setting("amount_is", Billing.Compose(isTaken, isInside));
            plan.Raise(new Doubt($"Is {discount} still to be taken off {TotalName}?", [.. answers]),
                holdsStreams: reading.Proof is not null);
        }
        else if (billing.IsTaxInside is null)
        {
            plan.Check(WhetherTotalHasTax(TotalName, tax, billing.IsDiscountTaken.Value));
        }
    }

    private void DiscountPortion()
    {
        if (billing is { IsDiscountTaken: not true, Discount: { } discount, DiscountMayBe: { } other })
        {
            static Answer As(Portion portion) => new Answer(portion switch
            {
                Portion.Amount => "An amount",
                Portion.Percent => "A percentage",
                _ => "A fraction: 0.2 is 20%",
            }).Setting("discount_is", portion);
            plan.Ask(new Doubt($"No total shows how {figures.Quote(discount.Figure)} is meant. What is it?",
                [As(discount.Portion), As(other)]));
        }
    }

    /// <summary>
    /// The user named the total, and the other columns show that it is not what was billed for the goods.
    /// </summary>
    private void StatedTotalIsNotBilled()
    {
        var faults = new List<string>();
        faults.AddRange(billing.IsDiscountTaken == false ? ["before the discount"] : []);
        faults.AddRange(billing.IsTaxInside == false && billing.Tax is { Figure.IsEmpty: false } ? ["before tax"] : []);
        var corrections = choice.Field == Field.Amount ? reading.Corrections : [];
        faults.AddRange(corrections.Select(term =>
            $"{(term.Sign > 0 ? "with" : "after")} {figures.Quote(term.Figure)}"));
        if (faults.Count > 0 && total.Source.IsFromUser && plan.Instructions.AmountIs is null)
        {
            plan.Check(new Doubt(
                $"The other columns show that {TotalName} is {string.Join(" and ", faults)}. What is to be counted?",
            [
                new Answer($"{TotalName} as it stands").Setting("amount_is", AmountIs.Billed),
                choice.AnswerFor(reading, "What was billed for the goods").Setting("amount_is", billing.AmountIs),
            ]));
        }
    }
}
