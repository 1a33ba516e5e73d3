namespace LiveInsight.Ingestion;

/// <summary>Translates between the names of the user's own fields and the spare fields that stand for them.</summary>
/// <param name="model">Asked for only when the settings declare fields, as it needs the store.</param>
internal sealed class OwnFields(Lazy<ISaleModel>? model)
{
    public static readonly OwnFields None = new(null);

    private IEnumerable<(string Name, Field Field)> All =>
        (model?.Value.Own ?? []).Select(own => (own.Name, Fields.Find(own.Column.Name)!.Value));

    /// <summary>The pairs of a map or a set, under the names that <see cref="Instructions"/> knows.</summary>
    public Dictionary<string, string> Translate(IReadOnlyDictionary<string, string> pairs)
    {
        var spares = All.ToDictionary(own => own.Name, own => own.Field.Name(), StringComparer.OrdinalIgnoreCase);
        return pairs.ToDictionary(pair => spares.GetValueOrDefault(pair.Key.Trim(), pair.Key), pair => pair.Value);
    }

    /// <param name="key">A column's name as a <see cref="Letters.Key"/>.</param>
    public Field? Find(string key) =>
        All.Where(own => Letters.Key(own.Name) == key).Select(own => (Field?)own.Field).FirstOrDefault();

    /// <summary>What the user calls a field; null for a spare one that is not in use.</summary>
    public string? NameOf(Field field) =>
        field.IsSpare() ? All.FirstOrDefault(own => own.Field == field).Name : field.Name();

    /// <summary>A column that is called as a field is, is that field.</summary>
    public void MatchByName(Plan plan)
    {
        foreach (var (name, field) in All.Where(own => plan.IsOpen(own.Field)))
        {
            if (plan.Header.Find(name) is >= 0 and var column && !plan.Uses(column))
            {
                plan.Sources[field] = new Source(column, "a field of your own") { IsStated = true };
            }
        }
    }
}
