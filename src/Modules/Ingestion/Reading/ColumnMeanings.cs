using System.Runtime.CompilerServices;

namespace LiveInsight.Ingestion;

internal sealed class ColumnMeanings(Layouts layouts) : IColumnMeanings
{
    private readonly ConditionalWeakTable<ReadOptions, Instructions> stated = [];

    public string? FieldOf(string column, ReadOptions options)
    {
        var instructions = stated.GetValue(options, _ => new Planner(layouts, options).Stated);
        var key = Letters.Key(column);
        foreach (var (field, names) in instructions.Map)
        {
            if (names.Split('|').Any(name => Letters.Key(name) == key))
            {
                return field.Name();
            }
        }

        return layouts.Own.Find(key)?.Name() ?? Vocabulary.Of(column)
            .Where(meaning => !instructions.Mentions(meaning.Field))
            .Select(meaning => meaning.Field.Name())
            .FirstOrDefault();
    }

    public bool IsNumber(string field) => Fields.Find(field)?.IsNumber() == true;

    public string? Storable(string field, string text) => Fields.Find(field) switch
    {
        Field.Device => null,
        Field.Customer when Words.IsPerson(text) => null,
        Field.Seller when text.Contains('@', StringComparison.Ordinal) => null,
        Field.Payment => Words.WithoutCardDigits(text).ToString(),
        _ => text,
    };
}
