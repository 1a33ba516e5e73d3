using Microsoft.Extensions.Logging.Abstractions;

namespace LiveInsight.Storage;

/// <summary>Both databases hold the same tables, so one copy serves for a backup, a restore and a move in either direction.</summary>
internal sealed class StoreCopier(
    IStore source, GeneralSettings general, StoreSettings settings, IEnumerable<Migrations> modules, TimeProvider time) : IStoreCopier
{
    public long CopyToFolder(string folder, CancellationToken cancel, IReadOnlyList<string>? leftEmpty = null)
    {
        folder = Path.TrimEndingDirectorySeparator(folder);
        if (Path.Exists(folder) && (File.Exists(folder) || Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new RefusalException($"{folder} is not empty. Name a new folder.");
        }

        // The copy gets its name only when it is whole.
        var draft = $"{folder}.partial-{Guid.NewGuid():N}";
        try
        {
            long rows;
            using (var target = new DuckDbStore(general with { DataFolder = draft }, settings, new ChangeFeed(), Unwatched()))
            {
                rows = CopyTo(target, leftEmpty ?? [], cancel);
            }

            if (Directory.Exists(folder))
            {
                Directory.Delete(folder);
            }

            Directory.Move(draft, folder);
            return rows;
        }
        catch when (Directory.Exists(draft))
        {
            Directory.Delete(draft, recursive: true);
            throw;
        }
    }

    public long CopyToDatabase(string address, CancellationToken cancel)
    {
        using var database = new PostgresDatabase(general with { Database = address }, settings);
        using var target = new PostgresStore(database, new ChangeFeed(), Unwatched());
        return CopyTo(target, leftEmpty: [], cancel);
    }

    private static List<TableSchema> TablesOf(IStoreReader store) =>
    [
        .. store
            .Query(
                """
                SELECT CAST(table_name AS TEXT), CAST(column_name AS TEXT), lower(data_type) FROM information_schema.columns
                WHERE table_schema = current_schema() AND table_catalog = current_database() AND table_name <> 'migrations'
                ORDER BY table_name, ordinal_position
                """,
                row => (Table: row.Text(0)!, Name: row.Text(1)!, Type: row.Text(2)!))
            .GroupBy(column => column.Table)
            .Select(table => new TableSchema(table.Key,
                [.. table.Select((column, index) => new Column(index, column.Name, KindOf(column.Type), ColumnTraits.Optional))])),
    ];

    private static ColumnKind KindOf(string type) => type switch
    {
        "bigint" => ColumnKind.Whole,
        "text" or "varchar" => ColumnKind.Text,
        "double" or "double precision" => ColumnKind.Real,
        "blob" or "bytea" => ColumnKind.Bytes,
        _ => throw new InvalidOperationException($"A table has a column of type {type}, which no kind of column stands for."),
    };

    private StatusBoard Unwatched() => new(time, NullLogger<StatusBoard>.Instance);

    private long CopyTo(SqlStore target, IReadOnlyList<string> leftEmpty, CancellationToken cancel) => target.Open(modules).Write(writer =>
    {
        if (writer.RevisionOf(Topics.Ledger) > 0)
        {
            throw new RefusalException("That database already holds LiveInsight data. Name an empty one.");
        }

        var tables = TablesOf(writer).ExceptBy(leftEmpty, table => table.Table).ToList();
        return source.Read(
            reader =>
            {
                long copied = 0;

                // PostgreSQL lists partitions as tables too; the source's rows come through their parents.
                foreach (var table in TablesOf(reader).IntersectBy(tables.Select(table => table.Table), table => table.Table))
                {
                    writer.Execute($"DELETE FROM {table.Table}");
                    foreach (var rows in ((SqlSession)reader).ReadAll(table))
                    {
                        cancel.ThrowIfCancellationRequested();
                        writer.Append(rows);
                        copied += rows.Count;
                        rows.Release();
                    }
                }

                return copied;
            },
            cancel);
    });
}
