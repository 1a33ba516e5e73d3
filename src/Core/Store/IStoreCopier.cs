namespace LiveInsight.Core;

/// <summary>Copies one consistent snapshot of every table, while writers go on. Both give the number of rows.</summary>
internal interface IStoreCopier
{
    /// <summary>A counter that a backup has until it is first served: when it was made.</summary>
    const string BackupTime = "storage.backup_time";

    /// <summary>Writes a new data folder, and reads it back.</summary>
    /// <param name="leftEmpty">Tables whose rows are not copied.</param>
    long CopyToFolder(string folder, CancellationToken cancel, IReadOnlyList<string>? leftEmpty = null);

    /// <summary>Fills an empty PostgreSQL database.</summary>
    long CopyToDatabase(string address, CancellationToken cancel);
}
