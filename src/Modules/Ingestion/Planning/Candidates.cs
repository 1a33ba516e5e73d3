namespace LiveInsight.Ingestion;

/// <summary>The columns that could be each field, going by their names.</summary>
internal sealed class Candidates
{
    private readonly Plan plan;
    private readonly ColumnName[] names;
    private readonly ILookup<Field, (int Column, Meaning Meaning)> byField;

    public Candidates(Plan plan)
    {
        this.plan = plan;
        names = [.. Enumerable.Range(0, plan.Layout is { IsComplete: true } ? 0 : plan.Header.Count).Select(Read)];
        byField = names.SelectMany((name, column) =>
            name.Meanings.Select(meaning => (Column: column, Meaning: meaning)))
            .OrderBy(candidate => candidate.Meaning.Rank)
            .ThenBy(candidate => !plan.Header.IsLine(candidate.Column))
            .ToLookup(candidate => candidate.Meaning.Field);
    }

    public IEnumerable<int> Unused => Enumerable.Range(0, names.Length).Where(column => !plan.Uses(column));

    public static string EvidenceOf(Meaning? meaning) => meaning?.Rank switch
    {
        null => "arithmetic",
        0 => "the field's own name",
        < Meaning.Composed => "a usual name",
        _ => "the words in its name",
    };

    public ColumnName NameOf(int column) => column < names.Length ? names[column] : ColumnName.Unknown;

    /// <summary>
    /// Those not yet in use whose names are understood, the surest first. None for a field that is settled.
    /// </summary>
    public IEnumerable<Source> For(Field field) => plan.IsOpen(field) ? Others(field) : [];

    /// <summary>The same, whether or not the field is settled.</summary>
    public IEnumerable<Source> Others(Field field) => All(field).Where(source => !source.IsLoose);

    /// <summary>
    /// The same, and then those with unknown words in their names, which only their values can confirm.
    /// </summary>
    public IEnumerable<Source> All(Field field) => byField[field]
        .Where(candidate => !plan.Uses(candidate.Column))
        .Select(candidate => new Source(candidate.Column, EvidenceOf(candidate.Meaning))
        {
            Marks = candidate.Meaning.Marks,
            Rank = candidate.Meaning.Rank,
        });

    public IEnumerable<int> About(Topic topic) => Unused.Where(column => names[column].Is(topic));

    /// <summary>Whether any column, in use or not, is named so.</summary>
    public bool Mentions(Topic topic) => Array.Exists(names, name => name.Is(topic));

    public bool Has(Field field) => plan.Has(field) || For(field).Any();

    public bool HasAny(params Field[] fields) => fields.Any(Has);

    /// <summary>The column is neither in use nor surely called anything known.</summary>
    public bool IsUnknown(int column) => column < names.Length && !plan.Uses(column) && names[column].Topics.Length == 0
        && names[column].Meanings.All(meaning => meaning.IsLoose);

    /// <summary>Every name that is known as a whole, or that could be money, is a field's own.</summary>
    public bool AreAllOwnNames(bool isWholeTable)
    {
        bool Matters(Meaning meaning) => meaning.Rank < Meaning.Composed
            || (meaning.Field is Field.Amount or Field.UnitPrice or Field.Quantity or Field.Discount or Field.Tax
                or Field.OrderTotal
                && (isWholeTable || !meaning.IsLoose));
        bool IsOwn(ColumnName name) => name.Meanings.Any(meaning => meaning.Rank == 0);
        return plan.Layout is null && (names.Any(IsOwn) || !isWholeTable)
            && names.All(name => IsOwn(name) || !name.Meanings.Any(Matters));
    }

    /// <summary>Beside a list of lines, money belongs to the whole order.</summary>
    private static Meaning? AboveLines(Meaning meaning) => meaning.Field switch
    {
        Field.Quantity or Field.UnitPrice or Field.Cost or Field.UnitCost => null,
        Field.Amount or Field.OrderTotal when meaning.Marks.HasAny(
            Marks.Subtotal | Marks.Net | Marks.BeforeTax | Marks.BeforeDiscount) => null,
        Field.Amount => meaning with { Field = Field.OrderTotal },
        Field.Discount when !meaning.Marks.HasFlag(Marks.Rate) => meaning with { Field = Field.OrderDiscount },
        Field.Tax when !meaning.Marks.HasFlag(Marks.Rate) => meaning with { Field = Field.OrderTax },
        _ => meaning,
    };

    private ColumnName Read(int column)
    {
        var header = plan.Header;
        if (header.IsLine(column))
        {
            var own = Vocabulary.Read(header.Names[column][header.LinesPrefix!.Length..]);
            return own is { IsUnderstood: true, Meanings: [] } && own.Is(Topic.Name) ? Called(Field.Product) : own;
        }

        var name = Vocabulary.Read(header.Names[column]);
        return header.LinesPrefix is null ? name
            : header.Keys[column] is "id" or "number" ? Called(Field.Transaction)
            : name with { Meanings = [.. name.Meanings.Select(AboveLines).OfType<Meaning>()] };
    }

    private static ColumnName Called(Field field) =>
        new([new Meaning(field, Meaning.Composed - 1, Marks.None)], [], Marks.None);
}
