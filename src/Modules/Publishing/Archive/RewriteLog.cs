namespace LiveInsight.Publishing;

/// <summary>
/// Notes the days that <c>undo</c>, late reference data or an erasure changed, since they leave no newer row behind.
/// It does so whatever the settings: the command that makes the change may know nothing of the server's archive.
/// </summary>
internal sealed class RewriteLog : IHistoryObserver
{
    public static List<DayRange> After(IStoreReader store, EventSchema kind, long revision) => store.Query(
        "SELECT DISTINCT first_day, last_day FROM history_rewrites WHERE kind = $1 AND revision > $2",
        row => new DayRange(row.Whole(0), row.Whole(1)),
        kind.Kind, revision);

    public static void Note(IStoreWriter store, EventSchema kind, DayRange days) => store.Execute(
        "INSERT INTO history_rewrites VALUES ($1, $2, $3, $4)", kind.Kind, store.Announce(kind.Kind), days.First,
        days.Last);

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (HistoryFiles.Kinds.Contains(kind))
        {
            Note(store, kind, days);
        }
    }
}
