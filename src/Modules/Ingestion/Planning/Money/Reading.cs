namespace LiveInsight.Ingestion;

/// <summary>A proposal that revenue be read from one total, with what the equations show that total to hold.</summary>
internal sealed class Reading
{
    public Reading(Figure total, Relations relations)
    {
        Total = total;
        Proof = relations.ProofOf(total);
        Linked = relations.LinkedTo(total);
        Extras = relations.ExtrasIn(total);
        IsDiscountTaken = relations.IsApplied(Role.Discount, total);
        IsTaxInside = relations.IsApplied(Role.Tax, total);
        IsRefundTaken = relations.IsApplied(Role.Refund, total);
        HasSurcharges = relations.IsApplied(Role.Surcharge, total);
    }

    /// <summary>A column, or quantity × price.</summary>
    public Figure Total { get; }

    public Equation? Proof { get; }

    public HashSet<Figure> Linked { get; }

    public List<Term> Extras { get; }

    // Null where no equation shows it.
    public bool? IsDiscountTaken { get; }

    public bool? IsTaxInside { get; }

    public bool? IsRefundTaken { get; }

    public bool? HasSurcharges { get; }

    /// <summary>
    /// What must be undone to get from the total to revenue: shipping and tips come off, and fees go back on.
    /// </summary>
    public List<Term> Corrections => Extras.FindAll(term =>
        term.Role == Role.Charge || term is { Role: Role.Fee, Sign: < 0 }
        || (term.Role == Role.Aside && Extras.Exists(other => other.Role == Role.Charge)));

    /// <summary>The total with its corrections.</summary>
    public Figure Corrected => Without(Corrections);

    /// <summary>From −1 for a name that says "before", to 1 for one that says "after" or "final".</summary>
    public int StageByName =>
        (Total.Marks.HasAny(Marks.WithTax | Marks.AfterDiscount | Marks.Final) ? 1 : 0)
        - (Total.Marks.HasAny(Marks.BeforeTax | Marks.BeforeDiscount | Marks.Subtotal) ? 1 : 0);

    /// <summary>Such as "Food sales" or "Bar sales", however well each word is known.</summary>
    public bool IsOfDepartment =>
        Proof is null && StageByName == 0 && Total is { IsProduct: false, Meaning.Rank: >= Meaning.Composed }
        && Total.Marks.HasFlag(Marks.Sold) && !Total.Marks.HasAny(Marks.Summed | Marks.Net | Marks.Gross);

    /// <summary>Higher for a total that is nearer to what was billed for the goods, and better attested.</summary>
    public int Score
    {
        get
        {
            static int Points(bool? isApplied, int points) => isApplied is { } known ? known ? points : -points : 0;
            var stage = Points(IsDiscountTaken, 8) + Points(IsTaxInside, 8) + Points(HasSurcharges, 4)
                + Points(IsRefundTaken, 1);
            var attested = (Linked.Count > 1 ? 3 : 0) + (Total.IsWellNamed ? 2 : 0) + (Total.Meaning is null ? 0 : 1)
                + (2 * StageByName);

            // Where the parts add up exactly, they are simpler to read than a total that needs correcting.
            var corrections = Corrections.Count == 0 ? 0 : Proof is { IsExact: true } ? 40 : 2;
            var isProfit = Extras.Exists(term => term.Role == Role.Cost);
            var isComputed = Total.IsProduct ? Linked.Count > 1 ? 6 : 20 : 0;
            return stage + attested - corrections - (isProfit ? 100 : 0) - isComputed;
        }
    }

    /// <summary>The total with some terms undone.</summary>
    public Figure Without(IReadOnlyList<Term> terms)
    {
        var undone = terms.Select(term => new Addend(term.Figure.Column, -term.Sign * term.Figure.Sign));
        double[] values = [.. Total.Values.Select((value, row) =>
            value - terms.Sum(term => term.Sign * term.Figure.OrZero(row)))];
        return terms.Count == 0
            ? Total
            : new Figure(Total.Source with { Addends = [.. Total.Source.Addends, .. undone] }, Role.Total,
                values)
            { Meaning = Total.Meaning };
    }
}
