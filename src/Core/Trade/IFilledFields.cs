namespace LiveInsight.Core;

/// <summary>
/// Which fields of a sale this installation's tills fill at all, so that pages can leave out the rest.
/// </summary>
internal interface IFilledFields
{
    /// <summary>Dimensions, sums by their measures' names, and <c>transaction</c>.</summary>
    IReadOnlyList<string> Names(CancellationToken cancel);
}
