namespace LiveInsight.Pipeline;

/// <summary>The transactions of a file's first and last row, which a cut may have left incomplete.</summary>
internal readonly record struct FileEdges(long First, long Last)
{
    public static readonly Migrations Migrations = new(
        "file edges",
        new Migration(
            "CREATE TABLE file_edges (delivery BIGINT, member BIGINT, first_group BIGINT, last_group BIGINT)"));

    public static void Forget(IStoreWriter store, long delivery) =>
        store.Execute("DELETE FROM file_edges WHERE delivery = $1", delivery);

    public bool Includes(long group) => group == First || group == Last;

    public void Save(IStoreWriter store, long delivery, long member) =>
        store.Execute("INSERT INTO file_edges VALUES ($1, $2, $3, $4)", delivery, member, First, Last);

    /// <summary>The earlier files that end in a transaction where this one starts, or the other way round.</summary>
    /// <returns>The <see cref="Settlement.SourceOf"/> of each.</returns>
    public List<long> Neighbours(IStoreReader store, long group) => !Includes(group) ? [] : store.Query(
        "SELECT delivery, member FROM file_edges WHERE last_group = $1 OR first_group = $2",
        row => Settlement.SourceOf(row.Whole(0), row.Whole(1)), group == First ? group : 0, group == Last ? group : 0);
}
