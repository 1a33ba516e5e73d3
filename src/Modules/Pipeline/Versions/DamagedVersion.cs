using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// A version that lost a line to a reject must not replace a whole one, which could then never come back.
/// </summary>
internal static class DamagedVersion
{
    public static void Apply(TransactionSet set, List<int> version, SubmissionPart part, string position)
    {
        var standing = set[set.Rows[GroupKey, version[0]]].Standing;
        var contents = standing.Lines.Select(line => set.Rows[ContentKey, line]).ToHashSet();
        if (standing.Lines.Count == 0 || version.TrueForAll(row => contents.Contains(set.Rows[ContentKey, row])))
        {
            set.Apply(Effect.Add, version, part);
            return;
        }

        var reject = new Reject(
            position,
            "Another line of its transaction was rejected, so the stored version stands. Mend that line, "
            + "and send or load it again.",
            $"{SaleLine.Transaction}={set.Rows.GetText(SaleLine.Transaction, version[0])}");
        part.Rejects.AddRange(version.Where(row => set.Rows[SaleLine.IsShare, row] == 0).Select(_ => reject));
    }
}
