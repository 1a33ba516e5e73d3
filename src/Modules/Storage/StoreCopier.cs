using Microsoft.Extensions.Logging.Abstractions;

namespace LiveInsight.Storage;

/// <summary>
/// Both databases hold the same tables, so one copy serves for a backup, a restore and a move in either direction.
/// </summary>
internal sealed class StoreCopier(
    IStore source, GeneralSettings general, StoreSettings settings, IEnumerable<Migrations> modules, TimeProvider time)
    : IStoreCopier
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
        DuckDbStore OpenDraft() => new(general with { DataFolder = draft }, settings, new ChangeFeed(), Unwatched());

        try
        {
            Dictionary<string, long> rows;
            using (var target = OpenDraft())
            {
                rows = CopyTo(target, leftEmpty ?? [], cancel);
                target.Write(NoteBackupTime);
                rows["state"] = target.Read(reader => reader.Whole("SELECT count(*) FROM state"), cancel);
            }

            using (var written = OpenDraft())
            {
                BackupCheck.Run(written, rows, cancel);
            }

            if (Directory.Exists(folder))
            {
                Directory.Delete(folder);
            }

            Directory.Move(draft, folder);
            return rows.Values.Sum();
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
        return CopyTo(target, leftEmpty: [], cancel).Values.Sum();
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
                [.. table.Select(
                    (column, index) => new Column(index, column.Name, KindOf(column.Type), ColumnTraits.Optional))])),
    ];

    private static ColumnKind KindOf(string type) => type switch
    {
        "bigint" => ColumnKind.Whole,
        "text" or "varchar" => ColumnKind.Text,
        "double" or "double precision" => ColumnKind.Real,
        "blob" or "bytea" => ColumnKind.Bytes,
        _ => throw new InvalidOperationException(
            $"A table has a column of type {type}, which no kind of column stands for."),
    };

    private static long CopyTable(SqlSession source, TableSchema table, IStoreWriter target, CancellationToken cancel)
    {
        long copied = 0;
        target.Execute($"DELETE FROM {table.Table}");
        foreach (var rows in source.ReadAll(table))
        {
            cancel.ThrowIfCancellationRequested();
            target.Append(rows);
            copied += rows.Count;
            rows.Release();
        }

        return copied;
    }

    private StatusBoard Unwatched() => new(time, NullLogger<StatusBoard>.Instance);

    /// <summary>A backup of a backup that was never served keeps the earlier time.</summary>
    private void NoteBackupTime(IStoreWriter backup)
    {
        if (backup.Counter(IStoreCopier.BackupTime) is null or 0)
        {
            backup.SetCounter(IStoreCopier.BackupTime, EventTime.Micros(time.GetUtcNow()));
        }
    }

    /// <summary>Gives the number of rows of each table.</summary>
    private Dictionary<string, long> CopyTo(SqlStore target, IReadOnlyList<string> leftEmpty, CancellationToken cancel)
    {
        return target.Open(modules).Write(writer =>
        {
            if (writer.RevisionOf(Topics.Ledger) > 0)
            {
                throw new RefusalException("That database already holds LiveInsight data. Name an empty one.");
            }

            // PostgreSQL lists partitions as tables too; the source's rows come through their parents.
            var wanted = TablesOf(writer).Select(table => table.Table).Except(leftEmpty).ToList();
            return source.Read(
                reader => TablesOf(reader).IntersectBy(wanted, table => table.Table)
                    .ToDictionary(table => table.Table, table => CopyTable((SqlSession)reader, table, writer, cancel)),
                cancel);
        });
    }
}
