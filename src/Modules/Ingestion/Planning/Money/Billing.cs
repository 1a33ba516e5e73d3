namespace LiveInsight.Ingestion;

/// <summary>
/// How the discount and the tax stand to a reading's total: by the user's word, equations, names and rates, in that
/// order.
/// </summary>
internal sealed class Billing
{
    private readonly Figures figures;
    private readonly Relations relations;
    private readonly Reading reading;
    private readonly Portion? takenByRate;

    public Billing(Figures figures, Relations relations, Reading reading)
    {
        (this.figures, this.relations, this.reading) = (figures, relations, reading);
        Price = PriceOf(reading.Total);
        takenByRate = Portions.OfDiscountTaken(figures, reading.Total);
        Discount = FindDiscount();
        IsDiscountTaken = Discount is null || Discount.Figure.IsEmpty
            ? !Total.IsProduct
            : StatedDiscountTaken() ?? FindDiscountTaken();
        Tax = FindTax();
        IsTaxInside = StatedTaxInside() ?? (Tax is null || Tax.Figure.IsEmpty ? UnseenTaxInside() : FindTaxInside());
    }

    public Figure? Price { get; }

    public Term? Discount { get; }

    public Term? Tax { get; }

    /// <summary>Null when nothing shows it.</summary>
    public bool? IsDiscountTaken { get; }

    /// <summary>Null when nothing shows it.</summary>
    public bool? IsTaxInside { get; }

    /// <summary>The other way to read the discount, if its values allow two.</summary>
    public Portion? DiscountMayBe { get; private set; }

    /// <summary>A stated total holds both unless something shows otherwise, and a price holds neither.</summary>
    public AmountIs AmountIs => Compose(IsDiscountTaken ?? !Total.IsProduct, IsTaxInside ?? !Total.IsProduct);

    private Figure Total => reading.Total;

    private Instructions Instructions => figures.Plan.Instructions;

    public static AmountIs Compose(bool isDiscountTaken, bool isTaxInside) => (isDiscountTaken, isTaxInside) switch
    {
        (true, true) => AmountIs.Billed,
        (true, false) => AmountIs.BeforeTax,
        (false, true) => AmountIs.BeforeDiscount,
        (false, false) => AmountIs.BeforeBoth,
    };

    /// <summary>Whether the unit price includes the tax, which matters for lines that have no total.</summary>
    public bool PriceHasTax() => Price is not null
        && (Price.Marks.HasFlag(Marks.WithTax) || (IsTaxInside == true && Tax is not null && IsAlike(Role.Tax)));

    /// <summary>Several amounts are one figure's parts, unless one of them is the others' sum or their copy.</summary>
    private static Figure? Combined(List<Figure> candidates)
    {
        var amounts = candidates.FindAll(figure =>
            !figure.IsRate && !figure.IsEmpty && figure.Meaning is { IsLoose: false });
        if (amounts.Count < 2 || amounts.Exists(figure => figure.Source.IsStated))
        {
            return candidates.MinBy(figure => figure.IsRate);
        }

        var isWhole = amounts.Find(figure =>
            !figure.DiffersFrom(Figure.SumOf([.. amounts.Where(other => other != figure)]))
            && (amounts.Count > 2 || figure.Role == Role.Discount
                || figure.Marks.HasAny(Marks.Summed | Marks.ValueAdded)));
        return isWhole ?? Figure.SumOf(amounts);
    }

    private Figure? PriceOf(Figure total) =>
        total.Price ?? reading.Proof?.Start.Price ?? reading.Linked.FirstOrDefault(figure => figure.IsProduct)?.Price
        ?? figures.Of(Role.Price)
            .Find(price => price.Source.IsStated || figures.Times(price).IsNear(total) || price.IsWellNamed);

    private bool IsAlike(Role role) =>
        Total.IsProduct || (Price is not null && relations.AlikeIn(role, Total).Contains(figures.Times(Price)));

    private Term? FindDiscount()
    {
        var isAfterDiscount = Total.Marks.HasFlag(Marks.AfterDiscount) || takenByRate is not null;
        if (Total.IsProduct && isAfterDiscount && figures.StatedAs(Field.Discount) is null)
        {
            return null;
        }

        var confirmed = relations.Confirmed(Role.Discount, Total);
        if ((confirmed?.Figure ?? Combined(DiscountsOfTotal())) is not { } discount)
        {
            return null;
        }

        var portion = Instructions.DiscountIs ?? confirmed?.Portion ?? takenByRate;
        (portion, DiscountMayBe) = portion is { } known ? (known, null)
            : Portions.OfDiscount(figures.Plan, discount, Total);
        return new Term(discount, -1, portion.Value);
    }

    /// <summary>Where discounts are given with tax and without, for a unit and for the line: the total's own.</summary>
    private List<Figure> DiscountsOfTotal()
    {
        var (all, basis) = (figures.Of(Role.Discount), Total.Marks & (Marks.WithTax | Marks.BeforeTax));
        var alike = all.FindAll(discount => discount.Marks.HasAny(basis));
        return alike.Count == 0 ? all : [alike.Find(discount => discount.Marks.HasFlag(Marks.Summed)) ?? alike[0]];
    }

    private Term? FindTax()
    {
        var confirmed = relations.Confirmed(Role.Tax, Total);
        var candidates = figures.Of(Role.Tax);

        // A column of rates need not say so in its name.
        var amounts = candidates.FindAll(figure => Portions.OfTax(figure, Total) == Portion.Amount);
        return (confirmed?.Figure ?? Combined(amounts.Count > 0 ? amounts : [.. candidates.Take(1)])) is { } tax
            ? new Term(tax, 1, Instructions.TaxIs ?? confirmed?.Portion ?? Portions.OfTax(tax, Total))
            : null;
    }

    private bool? StatedDiscountTaken() =>
        Total.IsProduct || Instructions.AmountIs is not { } stated ? null
            : stated is AmountIs.Billed or AmountIs.BeforeTax;

    private bool? StatedTaxInside() => Total.IsProduct
        ? Instructions.PriceIs is { } price ? price == PriceIs.WithTax : null
        : Instructions.AmountIs is { } amount ? amount is AmountIs.Billed or AmountIs.BeforeDiscount : null;

    private bool? FindDiscountTaken()
    {
        var marks = Total.Marks;
        var isNetOfSomething = marks.HasFlag(Marks.Net) && !marks.HasFlag(Marks.BeforeTax);
        if (Total.IsProduct)
        {
            return isNetOfSomething && !Total.Source.IsStated && figures.Of(Role.Tax).Count == 0 ? null : false;
        }

        if (reading.IsDiscountTaken is not null || Total.Source.IsStated || takenByRate is not null)
        {
            return reading.IsDiscountTaken ?? true;
        }

        // "Gross sales" is before discounts, where a plain "gross" is with tax.
        if (marks.HasFlag(Marks.BeforeDiscount) || marks.HasFlag(Marks.Gross | Marks.Sold))
        {
            return false;
        }

        var ignoresDiscount = IsAlike(Role.Discount) && !Price!.Marks.HasFlag(Marks.AfterDiscount);
        if (marks.HasAny(Marks.AfterDiscount | Marks.Final | Marks.Paid) || isNetOfSomething)
        {
            return true;
        }

        if (marks.HasAny(Marks.Subtotal | Marks.Gross))
        {
            return ignoresDiscount ? false : null;
        }

        return ignoresDiscount ? null : true;
    }

    /// <summary>For a tax column that is empty so far.</summary>
    private bool UnseenTaxInside() => Total.Marks.HasFlag(Marks.WithTax)
        || !(Total.IsProduct
            || (!Total.Source.IsStated && Total.Marks.HasAny(Marks.BeforeTax | Marks.Net | Marks.Subtotal)));

    private bool? FindTaxInside()
    {
        var marks = Total.Marks | (IsAlike(Role.Tax) ? Price!.Marks & (Marks.WithTax | Marks.BeforeTax) : Marks.None);
        if (reading.IsTaxInside is { } shown)
        {
            return shown;
        }

        if (marks.HasAny(Marks.WithTax | Marks.BeforeTax) && !(Total.Source.IsStated && !Total.IsProduct))
        {
            return marks.HasFlag(Marks.WithTax);
        }

        if (figures.Plan.TaxIsOnTop)
        {
            return false;
        }

        var byRates = Tax!.Portion == Portion.Amount ? TaxRates.IsInside(Taxable(), Tax.Figure) : null;
        var isFinal = !Total.IsProduct && (Total.Source.IsStated || marks.HasAny(Marks.Final | Marks.Paid));
        return byRates ?? (isFinal ? true : null);
    }

    private Figure Taxable()
    {
        var total = reading.Corrected;
        return IsDiscountTaken == true || Discount is null
            ? total
            : new Figure(total.Source, Role.Total,
                [.. total.Values.Select((value, row) => Discount.Apply(value, row, figures.Units[row]))]);
    }
}
