namespace LiveInsight.Core;

/// <summary>
/// The database: DuckDB in the data folder, or a shared PostgreSQL. Write SQL that both accept, with <c>$1</c>
/// parameters, and BIGINT, DOUBLE PRECISION and TEXT columns. Times are microseconds since 1970. Calls block, and do
/// not nest.
/// </summary>
internal interface IStore
{
    /// <summary>The store's size on disk.</summary>
    long Bytes { get; }

    /// <summary>Reads one consistent snapshot, beside any writer.</summary>
    T Read<T>(Func<IStoreReader, T> read, CancellationToken cancel = default);

    /// <summary>
    /// One durable transaction. One lock serialises them across processes, so keep it short: the pipeline is waiting.
    /// </summary>
    T Write<T>(Func<IStoreWriter, T> write);
}

internal interface IStoreReader
{
    /// <summary>The last revision that this snapshot holds.</summary>
    long Revision { get; }

    /// <summary>Runs a query. Parameters are long, double, string or null.</summary>
    List<T> Query<T>(string sql, Func<IRow, T> read, params object?[] parameters);

    /// <summary>Reads rows by the column. The condition is built from numbers only, never from users' text.</summary>
    /// <param name="columns">Null reads all.</param>
    ColumnBatch Load(TableSchema table, string condition, IReadOnlyList<Column>? columns = null);

    /// <summary>
    /// A condition that a column holds one of the keys, for any number of them. Good until the next call of this
    /// method.
    /// </summary>
    string IsIn(Column column, ReadOnlySpan<long> keys);

    /// <summary>Whole-number division, which the two databases spell differently.</summary>
    string Divide(string dividend, long divisor);
}

internal interface IStoreWriter : IStoreReader
{
    /// <summary>
    /// Announces that this transaction changes a topic, and gives its revision. Revisions rise in commit order.
    /// </summary>
    long Announce(string topic);

    /// <summary>Runs a statement and gives the number of rows changed.</summary>
    long Execute(string sql, params object?[] parameters);

    /// <summary>Adds rows in bulk, with the text of their names.</summary>
    void Append(ColumnBatch rows);

    /// <summary>
    /// Names sparse columns that will be appended to after rows of their table are deleted or updated. Call it before
    /// that.
    /// </summary>
    void Expect(TableSchema table, IEnumerable<Column> columns);

    /// <summary>Runs once the transaction is durable, before the next writer starts; not at all if it fails.</summary>
    void AfterCommit(Action action);
}

internal interface IRow
{
    bool IsNull(int column);

    /// <summary>Any integer type; 0 for NULL.</summary>
    long Whole(int column);

    /// <summary>A sum of integers, which may not fit 64 bits; 0 for NULL.</summary>
    decimal Sum(int column);

    double? Real(int column);

    string? Text(int column);
}
