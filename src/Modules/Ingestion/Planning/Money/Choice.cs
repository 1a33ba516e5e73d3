namespace LiveInsight.Ingestion;

/// <summary>
/// Proposes a reading for each total, and takes the one with the best score that no rival beats by its name.
/// </summary>
internal sealed class Choice
{
    /// <param name="field">What the total is read as: a line's amount, or an order's total.</param>
    public Choice(Figures figures, Field field)
    {
        (Figures, Field, Relations) = (figures, field, new Relations(figures));
        List<Figure> totals = [.. figures.Of(Role.Total), .. figures.Products];
        Readings = [.. totals.Select(total => new Reading(total, Relations))
            .OrderByDescending(reading => reading.Score)];
        Best = Readings.Find(reading => reading.Total is { IsProduct: false, Source.IsStated: true }) ?? Readings[0];
        foreach (var rival in Rivals())
        {
            Best = Prefer(Best, rival) ?? Best;
        }

        Undecided = [.. Rivals().Where(rival => Prefer(Best, rival) is null)];
        Billing = new Billing(figures, Relations, Best);
    }

    public Figures Figures { get; }

    public Field Field { get; }

    public Relations Relations { get; }

    /// <summary>The best first.</summary>
    public List<Reading> Readings { get; }

    public Reading Best { get; }

    /// <summary>Rivals that nothing shows to be worse than the best.</summary>
    public List<Reading> Undecided { get; }

    public Billing Billing { get; }

    /// <summary>The options that would have a table read as a reading says.</summary>
    public Answer AnswerFor(Reading reading, string text, Figure? total = null)
    {
        total ??= reading.Corrected;
        if (total.IsProduct)
        {
            var priced = new Answer(text).Mapping(Field.UnitPrice, Figures.Plan.Spell(total.Source));
            return Figures.Of(Role.Total).Count > 0 ? priced.Mapping(Field.Amount, "") : priced;
        }

        var answer = new Answer(text).Mapping(Field, Figures.Plan.Spell(total.Source));
        var billing = new Billing(Figures, Relations, reading);
        return billing.AmountIs == AmountIs.Billed ? answer : answer.Setting("amount_is", billing.AmountIs);
    }

    /// <summary>Null when nothing tells which of two unlinked totals was billed.</summary>
    private static Reading? Prefer(Reading one, Reading other)
    {
        if (one.IsOfDepartment && other.IsOfDepartment)
        {
            return null;
        }

        if (!one.Total.IsNear(other.Total))
        {
            // One is something else, such as the same in another currency.
            return Better(one, other, reading => reading.Proof is not null)
                ?? Better(one, other, reading => reading.Total.IsWellNamed)
                ?? Better(one, other, reading => reading.Total.Meaning?.Rank < Meaning.Composed);
        }

        var (more, less) = Figure.Median(one.Total.RatiosTo(other.Total).Where(ratio => ratio != 1)) > 1 ? (one, other)
            : (other, one);
        if (more.Total.Marks.HasFlag(Marks.WithTax) && less.Linked.Any(total => total.Marks.HasFlag(Marks.BeforeTax)))
        {
            return more;
        }

        return Better(one, other, reading => reading.IsDiscountTaken == true || reading.IsTaxInside == true)
            ?? Better(one, other, reading => reading.Total.Meaning is not null)
            ?? Better(one, other, reading => !reading.Total.Marks.HasFlag(Marks.Paid))
            ?? (one.StageByName == other.StageByName ? null : one.StageByName > other.StageByName ? one : other)
            ?? BetweenGrossAndNet(more, less)
            ?? (IsPartOf(less, more) ? more : null);
    }

    private static Reading? Better(Reading one, Reading other, Func<Reading, bool> test) =>
        test(one) == test(other) ? null : test(one) ? one : other;

    /// <summary>Gross is more than net by the tax, which was billed, or by the discounts, which were not.</summary>
    private static Reading? BetweenGrossAndNet(Reading more, Reading less)
    {
        if (!more.Total.Marks.HasFlag(Marks.Gross) && !less.Total.Marks.HasFlag(Marks.Net))
        {
            return null;
        }

        var gap = new Figure(more.Total.Source, Role.Tax,
            [.. more.Total.Values.Zip(less.Total.Values, (with, without) => with - without)]);
        var isTax = gap.SetRows.Count() * 10 >= more.Total.SetRows.Count() * 8
            && TaxRates.IsInside(more.Total, gap) == true;
        return isTax ? more : more.Total.Marks.HasFlag(Marks.Gross | Marks.Sold) ? less : null;
    }

    /// <summary>Such as "Food sales" beside "Total sales".</summary>
    private static bool IsPartOf(Reading part, Reading whole) =>
        whole.Total.IsWellNamed && whole.Total.Marks.HasFlag(Marks.Summed)
        && part.Total.Meaning is { IsLoose: true } && !part.Total.Marks.HasAny(Marks.Net | Marks.Summed)
            && part.Total.NeverExceeds(whole.Total);

    /// <summary>
    /// The best of each other group of linked totals. A total is compared with totals, and a price with prices.
    /// </summary>
    private List<Reading> Rivals()
    {
        var rivals = new List<Reading>();
        foreach (var reading in Best.Total.Source.IsStated ? []
            : Readings.Where(reading => reading.Total.IsProduct == Best.Total.IsProduct))
        {
            if (!Best.Linked.Contains(reading.Total) && !rivals.Exists(rival => rival.Linked.Contains(reading.Total))
                && reading.Total.DiffersFrom(Best.Total))
            {
                rivals.Add(reading);
            }
        }

        return rivals;
    }
}
