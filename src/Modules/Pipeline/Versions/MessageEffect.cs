using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>Decides what a message with nested lines does to its transaction.</summary>
internal static class MessageEffect
{
    /// <param name="wasFormat1">
    /// Format 1 added every message, so the senders of such a store may split a receipt over several.
    /// </param>
    public static Effect Of(TransactionSet set, List<int> message, SubmissionPart part, bool wasFormat1)
    {
        if (part.ReplacesDates)
        {
            return Effect.Force;
        }

        var rows = set.Rows;
        var isOrdered = part.Submission.Parcel.Deferred is not null
            || message.Exists(row => rows[UpdatedAt, row] != Column.Missing || rows[VoidStatus, row] != 0);
        if (isOrdered || part.Submission.File is not null)
        {
            return Effect.Replace;
        }

        var standing = set[rows[EventColumns.GroupKey, message[0]]].Standing;
        var sharesItem = standing.Lines.Exists(line => message.Exists(row => standing.IsSameItem(line, row)));
        if (standing.Lines.Count > 0 && !sharesItem && !standing.HasSeen(message) && part.Notes.Count == 0)
        {
            var id = rows.GetText(SaleLine.Transaction, message[0]);
            part.Notes.Add(wasFormat1
                ? $"A message with other items was added to transaction {id}. To replace all of it, send updated_at."
                : $"Transaction {id} was replaced by a message with other items. To add to it, "
                    + $"send \"partial\": true.");
        }

        return wasFormat1 ? Effect.ReplaceParts : Effect.Replace;
    }
}
