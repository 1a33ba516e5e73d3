namespace LiveInsight.Core;

/// <summary>
/// A module's tables, as numbered steps that run once each, in order, when the store opens.
/// A released step is never edited: add another. Register it as a singleton.
/// </summary>
internal sealed record Migrations(string Module, params Migration[] Steps)
{
    /// <summary>
    /// Tables that need no step for a new column: each that they lack is added, as a sparse one, after the steps.
    /// </summary>
    public IReadOnlyList<TableSchema> Declared { get; init; } = [];
}

/// <param name="Sql">
/// Statements that both databases accept. Indexes and keys slow DuckDB's bulk loads, so they go in
/// <see cref="Indexes"/>.
/// </param>
internal sealed record Migration(string Sql)
{
    /// <summary>Tables of this step that PostgreSQL partitions by <c>local_day</c>.</summary>
    public IReadOnlyList<string> PartitionedByDay { get; init; } = [];

    /// <summary>PostgreSQL's indexes, each as <c>table (columns)</c>.</summary>
    public IReadOnlyList<string> Indexes { get; init; } = [];

    /// <summary>
    /// Column types for what most users never fill, which then costs nothing to load.
    /// Only <see cref="IStoreWriter.Append"/> can give such a column its first value; see
    /// <see cref="IStoreWriter.Expect"/>.
    /// </summary>
    public const string SparseZero = "SPARSE 0", SparseNull = "SPARSE NULL";

    /// <summary>The column type for <see cref="ColumnKind.Bytes"/>, which come packed already.</summary>
    public const string Packed = "BYTEA PACKED";

    /// <summary>The stored <see cref="EventColumns"/>, to start a history table with.</summary>
    public const string EventColumnsSql = """
        occurred_at BIGINT, utc_offset BIGINT, time_zone BIGINT, local_day BIGINT, revision BIGINT, delivery BIGINT,
        group_key BIGINT, content_key BIGINT, occurrence BIGINT
        """;

    /// <summary>A history table, with the partitions and indexes that the pipeline's look-ups need.</summary>
    public static Migration History(string table, string ownColumns) =>
        new($"CREATE TABLE {table} ({EventColumnsSql}, {ownColumns})")
        {
            PartitionedByDay = [table],
            Indexes = [$"{table} (group_key)", $"{table} (revision)"],
        };
}
