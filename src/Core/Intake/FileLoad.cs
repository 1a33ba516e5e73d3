namespace LiveInsight.Core;

/// <summary>One reading of a file, which states whole transactions. Its submissions share this object.</summary>
internal sealed class FileLoad
{
    /// <summary>See <see cref="ReadOptions.ReplacesDates"/>.</summary>
    public bool ReplacesDates { get; init; }

    /// <summary>
    /// The first delivery of the files that replace dates together. What any of them has is not absent.
    /// </summary>
    public long? FirstOfSet { get; init; }
}
