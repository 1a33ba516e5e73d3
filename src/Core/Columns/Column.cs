namespace LiveInsight.Core;

internal enum ColumnKind
{
    /// <summary>A <see cref="NameKey"/>; 0 is unknown. The text is kept once, in the <c>names</c> table.</summary>
    Name,

    /// <summary>A decimal scaled by <see cref="Core.Exact.Scale"/>.</summary>
    Exact,
    Whole,
    Text,

    /// <summary>The bits of a double.</summary>
    Real,

    /// <summary>A place in the batch's <see cref="ColumnBatch.Heap"/>. Never NULL.</summary>
    Bytes,
}

[Flags]
internal enum ColumnTraits
{
    None = 0,

    /// <summary>Unset cells hold <see cref="Column.Missing"/> and are NULL in SQL. Other unset cells are 0.</summary>
    Optional = 1,

    /// <summary>A source can fill it, and it takes part in telling duplicates apart.</summary>
    Field = 2,

    /// <summary>Travels through the pipeline and is not stored.</summary>
    Transient = 4,

    /// <summary>
    /// Kept for a field of the user's own. A table may lack it until it has a value, or until
    /// <see cref="IStoreWriter.Expect"/>.
    /// </summary>
    Spare = 8,
}

/// <summary>
/// One column of a <see cref="TableSchema"/>. All but text and bytes are 64-bit integers, in memory and in the store.
/// </summary>
internal sealed class Column(int index, string name, ColumnKind kind, ColumnTraits traits)
{
    public const long Missing = long.MinValue;

    public int Index { get; } = index;

    /// <summary>Its name in SQL.</summary>
    public string Name { get; } = name;

    /// <summary>What users call it. It differs from <see cref="Name"/> only for a field of their own.</summary>
    public string PublicName { get; init; } = name;

    /// <summary>The name that an unset cell stands for, where that is not "unknown".</summary>
    public string? DefaultName { get; init; }

    public ColumnKind Kind { get; } = kind;

    /// <summary>What an unset cell holds.</summary>
    public long Unset { get; } = traits.HasFlag(ColumnTraits.Optional) ? Missing : 0;

    /// <summary>
    /// Keeps equal values in different columns from hashing alike. Columns of one name share it across tables.
    /// </summary>
    public long Seed { get; } = KeyHash.Of(name);

    public bool IsOptional => Unset == Missing;

    public bool IsField => traits.HasFlag(ColumnTraits.Field);

    public bool IsSpare => traits.HasFlag(ColumnTraits.Spare);

    public bool IsStored => !traits.HasFlag(ColumnTraits.Transient);

    /// <summary>The same cells, under a name of the user's.</summary>
    public Column Called(string publicName) => new(Index, Name, Kind, traits) { PublicName = publicName };

    /// <summary>The same cells, for a table that stores them.</summary>
    public Column AsStored() => IsStored ? this : new(Index, Name, Kind, traits & ~ColumnTraits.Transient);

    public override string ToString() => Name;
}
