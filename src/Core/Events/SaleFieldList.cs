namespace LiveInsight.Core;

/// <summary>Collects the declarations of <see cref="SaleLine"/>.</summary>
internal sealed class SaleFieldList(ColumnList columns)
{
    private readonly List<SaleField> fields = [];

    public IReadOnlyList<SaleField> All => fields;

    /// <summary>A name that holds for a whole transaction.</summary>
    public Column OfTransaction(string name, string description, string spellings = "", params ReferenceKind[] from) =>
        Add(Dimension(name, description, spellings, from) with { IsOfTransaction = true });

    /// <summary>A name that differs from line to line.</summary>
    public Column OfLine(string name, string description, string spellings = "", params ReferenceKind[] from) =>
        Add(Dimension(name, description, spellings, from));

    /// <summary>A number of a line that is added up. An unstated one is unknown, and not zero.</summary>
    public Column Sum(
        string name, string description, string spellings = "", string? measure = null, bool negativeOnReturn = true) =>
        Add(new SaleField(columns.Exact(name, ColumnTraits.Field | ColumnTraits.Optional), FieldRole.Sum, description)
        {
            Spellings = spellings,
            Measure = measure,
            IsNegativeOnReturn = negativeOnReturn,
        });

    public Column Add(SaleField field)
    {
        fields.Add(field);
        return field.Column;
    }

    private SaleField Dimension(string name, string description, string spellings, ReferenceKind[] from) =>
        new(columns.Name(name, ColumnTraits.Field), FieldRole.Dimension, description)
        {
            Spellings = spellings,
            SuppliedBy = from,
        };
}
