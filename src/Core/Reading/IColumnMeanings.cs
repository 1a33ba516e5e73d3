namespace LiveInsight.Core;

/// <summary>What a column's name says, for sources that must relate or keep rows before they are mapped.</summary>
internal interface IColumnMeanings
{
    /// <summary>
    /// The field that the options map it to, else the one that its name most likely means; null for none.
    /// </summary>
    string? FieldOf(string column, ReadOptions options);

    bool IsNumber(string field);

    /// <summary>
    /// What may be stored of a field's text: no person's name or address, no card digits and no device id.
    /// </summary>
    string? Storable(string field, string text);
}
