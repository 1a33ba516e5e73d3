namespace LiveInsight.Ingestion;

/// <summary>The columns that could be each field, going by their names.</summary>
internal sealed class Candidates
{
    private readonly Plan plan;
    private readonly ILookup<Field, (int Column, Meaning Meaning)> byField;

    public Candidates(Plan plan)
    {
        this.plan = plan;
        byField = Enumerable.Range(0, plan.Layout is { IsComplete: true } ? 0 : plan.Header.Count)
            .SelectMany(column => MeaningsOf(plan.Header, column).Select(meaning => (Column: column, Meaning: meaning)))
            .OrderBy(candidate => candidate.Meaning.Rank)
            .ThenBy(candidate => !plan.Header.IsLine(candidate.Column))
            .ToLookup(candidate => candidate.Meaning.Field);
    }

    /// <summary>Those not yet in use, the surest first. None for a field that is settled.</summary>
    public IEnumerable<Source> For(Field field) => plan.IsOpen(field) ? Others(field) : [];

    /// <summary>Those not in use, whether or not the field is settled.</summary>
    public IEnumerable<Source> Others(Field field) => byField[field]
        .Where(candidate => !plan.Uses(candidate.Column))
        .Select(candidate => new Source(candidate.Column, candidate.Meaning.Rank == 0
            ? "the field's own name"
            : "a usual name")
        { Marks = candidate.Meaning.Marks });

    public bool Has(Field field) => plan.Has(field) || For(field).Any();

    public bool HasAny(params Field[] fields) => fields.Any(Has);

    /// <summary>The column is neither in use nor called anything known.</summary>
    public bool IsUnknown(int column) =>
        !plan.Uses(column) && MeaningsOf(plan.Header, column).Length == 0 && plan.Layout is not { IsComplete: true };

    public bool AreAllOwnNames() => plan.Layout is null && byField.SelectMany(field => field).GroupBy(candidate => candidate.Column)
        .All(column => column.Any(candidate => candidate.Meaning.Rank == 0));

    private static Meaning[] MeaningsOf(Header header, int column)
    {
        var (name, key) = (header.Names[column], header.Keys[column]);
        var meanings = Vocabulary.Of(key);
        if (meanings.Length == 0 && name.AsSpan().IndexOfAny("([（") is > 0 and var bracket)
        {
            // A unit or a remark, as in "Date (dd/mm/yyyy)".
            meanings = [.. Vocabulary.Of(Letters.Key(name.AsSpan(0, bracket)))
                .Select(meaning => meaning with { Rank = meaning.Rank + 1000 })];
        }

        if (meanings.Length == 0 && key is "name" or "nom" or "nombre" or "nome" or "naam" && header.IsLine(column))
        {
            return [new Meaning(Field.Product, 1000, Marks.None)];
        }

        if (header.LinesPrefix is null || header.IsLine(column))
        {
            return meanings;
        }

        // Beside a list of lines, money belongs to the whole order.
        return key is "id" or "number" ? [new Meaning(Field.Transaction, 1000, Marks.None)]
            : [.. meanings.Where(meaning => meaning.Field is not (Field.Quantity or Field.UnitPrice))
            .Select(meaning => meaning with
            {
                Field = meaning.Field switch
                {
                    Field.Amount => (meaning.Marks & (Marks.Subtotal | Marks.Net | Marks.BeforeTax | Marks.BeforeDiscount)) == 0
                        ? Field.OrderTotal
                        : Field.Size,
                    Field.Discount when !meaning.Marks.HasFlag(Marks.Rate) => Field.OrderDiscount,
                    Field.Tax when !meaning.Marks.HasFlag(Marks.Rate) => Field.OrderTax,
                    var other => other,
                },
            })];
    }
}
