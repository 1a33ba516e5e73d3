namespace LiveInsight.Ingestion;

/// <summary>What the cells of a column show of a question with two answers.</summary>
internal sealed class Vote
{
    // So that one mistyped cell cannot decide for a file.
    private const int EnoughVotes = 10;

    public int Cells { get; set; }

    public int Texts { get; set; }

    public int For { get; private set; }

    public int Against { get; private set; }

    public int Doubts { get; private set; }

    public string? ForExample { get; private set; }

    public string? AgainstExample { get; private set; }

    public string? Doubt { get; private set; }

    /// <summary>The losing side is too large to be slips of the hand.</summary>
    public bool IsSplit => Math.Min(For, Against) * 4 > Math.Max(For, Against);

    public bool IsSure => Math.Max(For, Against) >= EnoughVotes * (1 + (3 * Math.Min(For, Against)));

    /// <summary>Null is a cell that could be either. True once the vote is sure.</summary>
    public bool Add(bool? isFor, ReadOnlySpan<char> cell)
    {
        _ = isFor switch
        {
            true => (For++, ForExample ??= cell.ToString()),
            false => (Against++, AgainstExample ??= cell.ToString()),
            null => (Doubts++, Doubt ??= cell.ToString()),
        };
        return IsSure;
    }
}
