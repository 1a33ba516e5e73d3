namespace LiveInsight.Core;

internal enum FieldRole
{
    /// <summary>Read and stored, and nothing more.</summary>
    Detail,

    /// <summary>A name to group and filter by.</summary>
    Dimension,

    /// <summary>A number that views add up.</summary>
    Sum,
}

/// <summary>What the rest of the program knows of a field of a sale.</summary>
internal sealed record SaleField(Column Column, FieldRole Role, string Description)
{
    public string Name => Column.PublicName;

    /// <summary>The lines of a transaction share it, so a message with nested lines states it once.</summary>
    public bool IsOfTransaction { get; init; }

    public bool IsNegativeOnReturn { get; init; }

    /// <summary>The measure that shows its sum, where that is not the field's own name.</summary>
    public string? Measure { get; init; }

    /// <summary>Other column names that mean it, in lower case and without spaces.</summary>
    public string Spellings { get; init; } = "";

    /// <summary>The reference tables that fill it where a line does not.</summary>
    public ReferenceKind[] SuppliedBy { get; init; } = [];
}
