namespace LiveInsight.Storage;

/// <summary>Opens a backup afresh and reads all of it, which makes DuckDB verify the checksum of every block.</summary>
internal static class BackupCheck
{
    /// <param name="written">The number of rows that each table should have.</param>
    /// <exception cref="RefusalException">It cannot be read, or rows are missing.</exception>
    public static void Run(IStore backup, IReadOnlyDictionary<string, long> written, CancellationToken cancel)
    {
        foreach (var (table, rows) in written)
        {
            var found = backup.Read(
                reader => reader.Whole($"SELECT count(*), bit_xor(hash(COLUMNS(*))) FROM {table}"), cancel);
            if (found != rows)
            {
                throw new RefusalException(FormattableString.Invariant(
                    $"The backup's table {table} reads back with {found:N0} of its {rows:N0} rows. Check the disk."));
            }
        }
    }
}
