namespace LiveInsight.Ingestion;

/// <summary>The columns that are still in the running for each of a sale's figures, with their numbers.</summary>
internal sealed class MoneyColumns
{
    private const int MostTried = 5;

    public MoneyColumns(Plan plan, Candidates candidates, Evidence evidence)
    {
        Plan = plan;
        List<Source> Numeric(Field field) => plan.Sources.Remove(field, out var stated) ? [stated]
            : [.. candidates.For(field).Where(source => evidence.IsNumeric(source.Column, ifEmpty: true)).Take(MostTried)];

        List<Source>[] named = [Numeric(Field.UnitPrice), Numeric(Field.Amount), Numeric(Field.Discount), Numeric(Field.Tax)];
        int[] extras = [.. new[] { Field.Shipping, Field.Tip }
            .SelectMany(field => candidates.Others(field).Select(source => source.Column).Append(plan.ColumnOf(field)))
            .Where(column => column >= 0 && evidence.IsNumeric(column))];
        var columns = named.SelectMany(sources => sources).Select(source => source.Column).ToList();
        Spellings.SettleNumbers(plan, evidence,
            [.. columns, .. extras, .. plan.Sources.Where(source => source.Key.IsNumber()).Select(source => source.Value.Column)]);
        Figures = new Figures(plan, evidence, named[2].Concat(named[3]).Select(source => source.Column));

        List<Term> Terms(List<Source> sources) =>
            [.. sources.Where(source => source.IsStated || sources.Count == 1 || Figures.HasAny(source.Column)).Select(TermOf)];
        (Prices, Totals, Discounts, Taxes) = (Terms(named[0]), Terms(named[1]), Terms(named[2]), Terms(named[3]));
        Totals.RemoveAll(total => Prices.Count > 0 && !total.Source.IsStated && total.Values.All(double.IsNaN));
        Unknown = [.. Enumerable.Range(0, plan.Header.Count)
            .Where(column => candidates.IsUnknown(column) && !columns.Contains(column) && evidence.IsNumeric(column))
            .Take(3 * MostTried).Select(column => TermOf(new Source(column, "arithmetic")))];
        Extras = extras.Any(Figures.HasAny)
            ? [.. Enumerable.Range(0, Figures.Count)
                .Select(row => extras.Select(column => Figures[column][row]).Where(Figures.IsSet).Sum())]
            : null;
    }

    public Plan Plan { get; }

    public Figures Figures { get; }

    public List<Term> Prices { get; }

    public List<Term> Totals { get; }

    public List<Term> Discounts { get; }

    public List<Term> Taxes { get; }

    /// <summary>Numbers under a name that means nothing.</summary>
    public List<Term> Unknown { get; }

    public double[]? Extras { get; }

    public double[] Units =>
        Plan.ColumnOf(Field.Quantity) is >= 0 and var column ? Figures[column] : [.. Enumerable.Repeat(1.0, Figures.Count)];

    public Term TermOf(Source source) => new(source, Figures[source.Column]);

    public Term Times(Term price) => new(price.Source, [.. price.Values.Zip(Units, (each, units) => each * units)], IsProduct: true);

    public string Quote(Term term) =>
        term.IsProduct && Plan.Has(Field.Quantity) ? $"quantity × {Plan.Quote(term.Source.Column)}" : Plan.Quote(term.Source.Column);

    public string Describe(Sum sum)
    {
        string Of(string sign, Part? part) => part is null ? "" : $" {sign} {Quote(part.Term)}" + part.Portion switch
        {
            Portion.Amount => "",
            Portion.PerUnit => " a unit",
            Portion.Fraction => " as a fraction",
            _ => " per cent",
        };
        return $"{Quote(sum.Total)} = {Quote(sum.Start)}{Of("−", sum.Discount)}{Of("+", sum.Tax)}"
            + $"{(sum.HasExtras ? " + shipping or tips" : "")} on {sum.Fits:N0} of {sum.Rows:N0} rows";
    }
}
