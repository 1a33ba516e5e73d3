namespace LiveInsight.Ingestion;

/// <summary>Chooses the total that was billed, and works out how the discount and the tax stand to it.</summary>
internal sealed class LineTotals
{
    private const Marks Untaxed = Marks.BeforeTax | Marks.Net | Marks.Subtotal;

    private readonly MoneyColumns money;
    private readonly Plan plan;
    private readonly List<Sum> sums;

    private LineTotals(MoneyColumns money)
    {
        (this.money, plan) = (money, money.Plan);
        var solver = new Sums(money.Units, money.Discounts, money.Taxes, money.Extras);
        List<Term> products = [.. money.Prices.Select(money.Times)], known = [.. products, .. money.Totals];
        IEnumerable<Sum> Among(IEnumerable<Term> totals, List<Term> starts) =>
            totals.SelectMany(total => starts.Where(start => start != total).Select(start => solver.Best(total, start))).OfType<Sum>();

        // A column with a name that means nothing is a total if it is the others' sum.
        var mayBeUnnamed = plan.IsOpen(Field.Amount) && !money.Totals.Exists(total => total.Source.IsStated)
            && money.Discounts.Count + money.Taxes.Count > 0;
        var found = Among(mayBeUnnamed ? money.Unknown : [], known)
            .Where(sum => (sum.Discount ?? sum.Tax) is not null && sum.Fits * 10 >= sum.Rows * 9 && sum.Rows > 2)
            .ToList();
        var taxedPrices = Among(products, money.Totals).Where(sum => sum is { Tax: not null, Discount: null });
        sums = [.. Among(money.Totals, known), .. taxedPrices, .. found];
        money.Totals.AddRange(found.Select(sum => sum.Total).Distinct());
    }

    public static void Choose(MoneyColumns money) => new LineTotals(money).Choose();

    private void Choose()
    {
        var total = ChooseTotal();
        var own = sums.Where(sum => sum.Total == total).OrderByDescending(sum => (sum.Start.IsProduct, sum.Fits)).ToList();
        var price = money.Prices.Find(term => own.Count > 0 && term.Source == own[0].Start.Source)
            ?? money.Prices.Find(term => term.Source.Marks.HasFlag(Marks.AfterDiscount))
            ?? money.Prices.Find(term => (term.Source.Marks & (Marks.WithTax | Marks.Gross)) != 0 && money.Taxes.Count == 0)
            ?? money.Prices.Find(term => term.Source.Marks != Marks.Net && money.Discounts.Count > 0)
            ?? money.Prices.FirstOrDefault();
        if (total is not null && price is not null && !own.Exists(sum => sum.Start.IsProduct))
        {
            price = Reconcile(total, price);
        }

        if (price is not null)
        {
            plan.Sources[Field.UnitPrice] = price.Source;
        }

        if (total is not null)
        {
            plan.Sources[Field.Amount] = own.Count > 0 && !total.Source.IsStated
                ? total.Source with { Evidence = money.Describe(own[0]) }
                : total.Source;
        }

        if ((total ?? (price is null ? null : money.Times(price))) is { } line)
        {
            var beforeDiscount = ChooseDiscount(line, own);
            var beforeTax = ChooseTax(line, price, own, beforeDiscount);
            plan.AmountIs = plan.Instructions.AmountIs ?? (beforeDiscount, beforeTax) switch
            {
                _ when total is null => AmountIs.Billed,
                (true, true) => AmountIs.BeforeBoth,
                (true, false) => AmountIs.BeforeDiscount,
                (false, true) => AmountIs.BeforeTax,
                _ => AmountIs.Billed,
            };
            var followsPrice = total is null || own is [{ Start.IsProduct: true, Tax: null }, ..];
            var priceHasTax = (followsPrice && !beforeTax && plan.Has(Field.Tax)) || price?.Source.Marks.HasFlag(Marks.WithTax) == true;
            plan.PriceIs = plan.Instructions.PriceIs ?? (priceHasTax ? PriceIs.WithTax : PriceIs.BeforeTax);
        }
    }

    private Term? ChooseTotal()
    {
        var withExtras = money.Totals.Where(total => !total.Source.IsStated
            && sums.Exists(sum => sum.Total == total && sum.HasExtras)).ToList();
        plan.Notes.AddRange(withExtras.Select(total =>
            $"{money.Describe(sums.Find(sum => sum.Total == total && sum.HasExtras)!)}. Those are not revenue, so it is not the amount."));
        var totals = money.Totals.Except(withExtras).ToList();
        var best = totals.Where(IsInSum).MaxBy(Score) ?? totals.MaxBy(Score);
        if (best is not null && withExtras.Count == 0 && totals.Where(other => IsRival(other, best)).MaxBy(Score) is { } rival)
        {
            best = Between(best, rival);
        }

        if (best is { Source.IsStated: false } && money.Extras is not null && !IsInSum(best) && !plan.HasOrderFields
            && (best.Source.Marks & Untaxed) == 0 && best.Source.Evidence != MoneyMatcher.GrowsWithQuantity)
        {
            plan.Warnings.Add($"Nothing shows whether {money.Quote(best)} includes shipping or tips, and it is counted whole. To take "
                + $"{plan.Quote(Math.Max(plan.ColumnOf(Field.Shipping), plan.ColumnOf(Field.Tip)))} "
                + $"off it, pass {plan.MapOption(Field.OrderTotal, best.Source.Column)}.");
        }

        return best;
    }

    /// <summary>Higher for a total that is further on the way to what was billed.</summary>
    private int Score(Term total) => (4 * (Contains(total, sum => sum.Discount) + Contains(total, sum => sum.Tax)))
        + ((total.Source.Marks & (Marks.WithTax | Marks.AfterDiscount)) != 0 ? 1 : 0)
        - ((total.Source.Marks & (Marks.BeforeTax | Marks.BeforeDiscount | Marks.Subtotal)) != 0 ? 1 : 0);

    private bool IsInSum(Term total) => sums.Exists(sum => sum.Total == total || sum.Start == total);

    /// <summary>Of the same size but not the same, and no discount or tax accounts for the gap.</summary>
    private bool IsRival(Term other, Term best) =>
        !sums.Exists(sum => (sum.Total == other || sum.Start == other) && (sum.Discount ?? sum.Tax) is not null) && IsNear(other, best)
        && other.Values.Zip(best.Values).Count(pair => Math.Abs(pair.First - pair.Second) > 0.011) * 50 > best.Values.Length;

    private Term Between(Term best, Term rival)
    {
        if (Contains(best, sum => sum.Discount) != 0 || Contains(best, sum => sum.Tax) != 0)
        {
            plan.Warnings.AddRange(Score(rival) < 0
                ? []
                : [$"{money.Quote(best)} is counted, as the other columns add up to it. {money.Quote(rival)} differs."]);
            return best;
        }

        if (Score(rival) != Score(best))
        {
            return Score(rival) > Score(best) ? rival : best;
        }

        // Gross is more than net by the tax, which was billed, or by the discounts, which were not.
        var (more, less) = best.Values.Where(Figures.IsSet).Sum() > rival.Values.Where(Figures.IsSet).Sum() ? (best, rival) : (rival, best);
        var isPair = more.Source.Marks == Marks.Gross || less.Source.Marks == Marks.Net;
        var isTax = Sums.IsTaxInside(more.Values, [.. more.Values.Zip(less.Values, (with, without) => with - without)]) is not null;
        return isPair && IsSalesFigure(more) ? less
            : (isPair && (isTax || IsNetto(less))) ? more
            : throw new RefusalException($"{money.Quote(more)} and {money.Quote(less)} differ, and no column shows why. "
                + $"Name what was billed: {plan.MapOption(Field.Amount, more.Source.Column)} or "
                + $"{plan.MapOption(Field.Amount, less.Source.Column)}.");
    }

    /// <summary>Within what a discount or a tax could make of it, on most rows.</summary>
    private static bool IsNear(Term one, Term other) =>
        RatiosOf(one, other) is var ratios && ratios.Count(ratio => ratio is >= 0.45 and <= 1.5) * 10 >= ratios.Count * 6;

    private static List<double> RatiosOf(Term one, Term other) =>
        [.. one.Values.Zip(other.Values, (left, right) => left / right).Where(ratio => double.IsFinite(ratio) && ratio > 0)];

    /// <summary>1 when a sum shows that the total holds the part, −1 when one shows that it does not, else 0.</summary>
    private int Contains(Term total, Func<Sum, Part?> part, int depth = 0) =>
        sums.Exists(sum => sum.Total == total && part(sum) is not null) ? 1
        : sums.Exists(sum => sum.Start == total && part(sum) is not null) ? -1
        : depth == 0 && sums.Find(sum => sum.Total == total && !sum.Start.IsProduct && Contains(sum.Start, part, 1) == 1) is not null ? 1
        : 0;

    private bool SaysGross(Term gross) => plan.Header.Keys[gross.Source.Column].Contains("gross", StringComparison.Ordinal);

    /// <summary>"Gross sales" is before discounts and tax, where a plain "gross" is with tax.</summary>
    private bool IsSalesFigure(Term gross) => SaysGross(gross) && plan.Header.Keys[gross.Source.Column] is var key
        && (key.Contains("sale", StringComparison.Ordinal) || key.Contains("revenue", StringComparison.Ordinal));

    /// <summary>Unstated discounts and taxes keep a total near quantity × price. Further off, one of them is something else.</summary>
    private Term? Reconcile(Term total, Term price)
    {
        var ratios = RatiosOf(total, money.Times(price));
        var isNear = IsNear(total, money.Times(price));
        var isSame = total.Values.Zip(price.Values).Count(pair => Sums.Agree(pair.First, pair.Second)) * 10 >= ratios.Count * 9;
        var isMultiple = !plan.Has(Field.Quantity)
            && ratios.Count(ratio => ratio >= 0.99 && Math.Abs(ratio - Math.Round(ratio)) < 0.01) * 10 >= ratios.Count * 8;
        if (isNear || isMultiple || total.Source.IsStated
            || sums.Exists(sum => sum.Total == total && (sum.Discount ?? sum.Tax) is not null))
        {
            plan.Notes.Add($"{money.Quote(total)} is not always {money.Quote(money.Times(price))}; the source's own total stands.");
            return price;
        }

        return isSame && !price.Source.IsStated ? null : throw new RefusalException(
            $"{money.Quote(total)} is far from {money.Quote(money.Times(price))}. Pass "
                + $"{plan.MapOption(Field.Amount, total.Source.Column)} if it is what was billed, "
            + (plan.Has(Field.Quantity) ? "or --map amount= to work the amount out."
                : $"or {plan.MapOption(Field.Quantity, total.Source.Column)} if it is the quantity."));
    }

    /// <summary>A part that a sum confirms, an amount rather than a rate.</summary>
    private Part? Confirmed(List<Sum> own, Func<Sum, Part?> part) =>
        own.Concat(sums).Select(part).OfType<Part>().OrderBy(found => found.Portion != Portion.Amount).FirstOrDefault();

    /// <summary>True when the discount is still to be taken off the line.</summary>
    private bool ChooseDiscount(Term line, List<Sum> own)
    {
        var confirmed = Confirmed(own, sum => sum.Discount);
        if ((confirmed?.Term ?? money.Discounts.MinBy(term => term.Source.Marks.HasFlag(Marks.Rate))) is not { } discount
            || (line.IsProduct && line.Source.Marks.HasFlag(Marks.AfterDiscount)))
        {
            return false;
        }

        var marks = line.Source.Marks;
        int[] rows = [.. Enumerable.Range(0, money.Figures.Count)
            .Where(row => Figures.IsSet(discount.Values[row]) && Figures.IsSet(line.Values[row]))];
        var isLeftOut = rows.Length > 0
            && own.Exists(sum => sum is { Start.IsProduct: true, Discount: null } && !sum.Start.Source.Marks.HasFlag(Marks.AfterDiscount)
            && rows.Count(row => Sums.Agree(line.Values[row], sum.Start.Values[row])) * 10 >= rows.Length * 8);
        if (line is { IsProduct: true, Source: { Marks: Marks.Net, IsStated: false } } && rows.Length > 0 && money.Taxes.Count == 0
            && !IsNetto(line))
        {
            throw new RefusalException(
                $"{plan.Quote(line.Source.Column)} may be net of {money.Quote(discount)} already. Pass --map discount= if it is, "
                + $"or {plan.MapOption(Field.UnitPrice, line.Source.Column)} if the discount is still to be taken off.");
        }

        var isBefore = line.IsProduct || Contains(line, sum => sum.Discount) switch
        {
            _ when plan.Instructions.AmountIs is { } stated => stated is AmountIs.BeforeDiscount or AmountIs.BeforeBoth,
            _ when line.Source.IsStated => false,
            not 0 and var holds => holds < 0,
            _ when marks.HasFlag(Marks.BeforeDiscount) || IsSalesFigure(line) => true,
            _ when !isLeftOut || (marks & Marks.AfterDiscount) != 0 || (marks == Marks.Net && !IsNetto(line)) => false,
            _ when marks.HasFlag(Marks.Subtotal) || SaysGross(line) => true,
            _ => throw new RefusalException(
                $"{money.Quote(line)} is quantity × price even where {money.Quote(discount)} is set. Pass --set amount_is=before_discount "
                + "if the discount is still to be taken off, or --set amount_is=billed if the prices are already reduced."),
        };

        plan.Sources[Field.Discount] = discount.Source;
        plan.DiscountIs = plan.Instructions.DiscountIs ?? confirmed?.Portion
            ?? Portions.OfDiscount(money, discount, line, decidesRevenue: isBefore);
        return isBefore;
    }

    /// <summary>"Netto" is only ever before tax, where "net" may also be after discounts.</summary>
    private bool IsNetto(Term line) => plan.Header.Keys[line.Source.Column].Contains("netto", StringComparison.Ordinal);

    /// <summary>True when the tax is still to be added to the line.</summary>
    private bool ChooseTax(Term line, Term? price, List<Sum> own, bool beforeDiscount)
    {
        var confirmed = Confirmed(own, sum => sum.Tax);
        if ((confirmed?.Term ?? money.Taxes.MinBy(term => term.Source.Marks.HasFlag(Marks.Rate))) is not { } tax)
        {
            return false;
        }

        plan.Sources[Field.Tax] = tax.Source;
        plan.TaxIs = plan.Instructions.TaxIs ?? confirmed?.Portion ?? Portions.OfTax(money, tax, line);
        if (money.Taxes.Find(other => other != tax && confirmed is null && !other.Source.Marks.HasFlag(Marks.Rate)
            && Portions.OfTax(money, other, line) == Portion.Amount
            && plan.TaxIs == Portion.Amount && !other.Values.SequenceEqual(tax.Values)) is { } second)
        {
            plan.Warnings.Add($"Tax is read from {money.Quote(tax)} alone, and not from {money.Quote(second)} too.");
        }

        if (line.IsProduct ? plan.Instructions.PriceIs is not null : plan.Instructions.AmountIs is not null || line.Source.IsStated)
        {
            return line.IsProduct
                ? plan.Instructions.PriceIs == PriceIs.BeforeTax
                : plan.Instructions.AmountIs is AmountIs.BeforeTax or AmountIs.BeforeBoth;
        }

        var follows = own.Exists(sum => sum.Start.IsProduct);
        var marks = line.Source.Marks != Marks.None || !follows ? line.Source.Marks : price!.Source.Marks;
        var isInside = Contains(line, sum => sum.Tax) switch
        {
            not 0 and var holds => holds > 0,
            _ when (marks & (Marks.WithTax | Marks.BeforeTax)) != 0 => marks.HasFlag(Marks.WithTax),
            _ when plan.TaxIsOnTop => false,
            _ when plan.TaxIs == Portion.Amount && Sums.IsTaxInside(Taxable(line, beforeDiscount), tax.Values) is { } byRates => byRates,
            _ when (marks & Untaxed) != 0 || IsSalesFigure(line) => false,
            _ => marks.HasFlag(Marks.Gross) ? true : (bool?)null,
        };
        if (isInside is null && money.Figures.HasAny(tax.Source.Column))
        {
            if (line.IsProduct && plan.TaxIs is Portion.Percent or Portion.Fraction)
            {
                throw new RefusalException(
                    $"Nothing shows whether {plan.Quote(line.Source.Column)} includes the tax in {money.Quote(tax)}. "
                    + "Pass --set price_is=with_tax or --set price_is=before_tax.");
            }

            plan.Warnings.Add(line.IsProduct
                ? $"{money.Quote(tax)} is added to the prices. If they include it already, pass --set price_is=with_tax."
                : $"{money.Quote(line)} is taken to include {money.Quote(tax)}. If it does not, pass --set amount_is=before_tax.");
        }
        else if (isInside is { } inside)
        {
            plan.Notes.Add($"{money.Quote(line)} {(inside ? "includes the tax" : "is before tax, which is added")}.");
        }

        return !isInside ?? line.IsProduct;
    }

    /// <summary>Leaves out the lines that still have a discount to come off before tax.</summary>
    private double[] Taxable(Term line, bool beforeDiscount) => beforeDiscount
        ? [.. line.Values.Zip(money.Figures[plan.ColumnOf(Field.Discount)], (value, off) => Figures.IsSet(off) ? double.NaN : value)]
        : line.Values;
}
