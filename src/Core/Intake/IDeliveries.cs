using System.Diagnostics.CodeAnalysis;

namespace LiveInsight.Core;

/// <summary>What was received, and taking it out again.</summary>
internal interface IDeliveries
{
    Ledger Overall();

    /// <summary>Newest first.</summary>
    ResultTable List(int limit);

    /// <summary>Newest delivery first, each in its own order.</summary>
    ResultTable Rejects(int limit, long? delivery = null);

    /// <summary>
    /// Takes a delivery out of every total. Records that another delivery also brought pass to that one.
    /// </summary>
    UndoResult Undo(long delivery);

    /// <summary>
    /// Notes a source's <see cref="Submission.DefaultZone"/>. If that has changed, its stored sales move.
    /// </summary>
    void SetZone(Delivery source, Zone? zone);

    StoredPosition? PositionOf(string source);

    /// <summary>The positions of all sources whose name starts with the prefix.</summary>
    IReadOnlyDictionary<string, StoredPosition> Positions(string prefix);

    /// <summary>Deletes those of them that sort before a position.</summary>
    void ForgetPositions(string prefix, string before);
}

/// <param name="Restored">The lines that it had replaced or voided, which count again.</param>
internal sealed record UndoResult(long Delivery, string Source, long Removed, long Kept, long Restored);
