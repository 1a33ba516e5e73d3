namespace LiveInsight.Forecasting;

/// <summary>Tells whether the sales before a day, or the reference data, have changed.</summary>
internal readonly record struct Fingerprint(long Lines, long Revision, long Reference)
{
    public static Fingerprint Of(IStoreReader store, long before) => store.Query(
        "SELECT count(*), max(revision), (SELECT max(revision) FROM topics WHERE topic = $2) FROM sale_lines WHERE local_day < $1",
        row => new Fingerprint(row.Whole(0), row.Whole(1), row.Whole(2)),
        before, Topics.Reference)[0];
}
