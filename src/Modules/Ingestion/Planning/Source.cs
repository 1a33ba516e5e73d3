namespace LiveInsight.Ingestion;

/// <summary>The column that a field is read from, and why.</summary>
internal sealed record Source(int Column, string Evidence)
{
    public Marks Marks { get; init; }

    public IReadOnlyList<Addend> Addends { get; init; } = [];

    /// <summary>−1 if the sum of its columns is written with the other sign, as fees often are.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>How sure its name is; see <see cref="Meaning.Rank"/>.</summary>
    public int Rank { get; init; }

    public bool IsLoose => Rank >= Meaning.Loose;

    public IEnumerable<int> Columns => Addends.Select(addend => addend.Column).Prepend(Column);

    /// <summary>The user or a layout chose it.</summary>
    public bool IsStated { get; init; }

    public bool IsFromUser { get; init; }
}
