using System.Collections.Concurrent;
using DuckDB.NET.Data;

namespace LiveInsight.Storage;

internal sealed class DuckDbStore(GeneralSettings general, StoreSettings settings, ChangeFeed feed, StatusBoard status)
    : SqlStore(feed, status)
{
    private readonly string path = DataFolder.Prepare(general.DataFolder);
    private readonly ConcurrentStack<DuckDBConnection> idle = new();
    private readonly SparseColumns sparse = new();
    private readonly CommitMark mark = new(general.DataFolder);

    // Sessions share this lock; closing the database takes it alone.
    private readonly ReaderWriterLockSlim inUse = new(LockRecursionPolicy.SupportsRecursion);
    private readonly Lock connecting = new();

    // Keeps the database, and so the function registered in it, open whatever becomes of the other connections.
    private DuckDBConnection? keeper;
    private volatile bool mustReopen;
    private bool disposed;

    public override long Bytes =>
        new[] { path, path + ".wal" }.Select(file => new FileInfo(file)).Sum(file => file.Exists ? file.Length : 0);

    public override IStore Open(IEnumerable<Migrations> modules)
    {
        CheckNothingIsLost();
        base.Open(modules);
        DataFolder.MarkOpened(general.DataFolder);
        return this;
    }

    public override void Dispose()
    {
        Close(forGood: true);
        mark.Dispose();
    }

    public override void Tidy() => StoreExtensions.Write(this, store => store.AfterCommit(() =>
    {
        try
        {
            store.Execute("SET max_vacuum_tasks = 8; CHECKPOINT");
        }
        catch (DuckDBException error) when (DescribeOutage(error) is null)
        {
            // A long query is in the way; the next round will do.
        }
        finally
        {
            store.Execute("SET max_vacuum_tasks = 0");
        }
    }));

    protected override SqlSession Begin(bool writing)
    {
        if (mustReopen && !inUse.IsReadLockHeld)
        {
            Close(forGood: false);
        }

        inUse.EnterReadLock();
        DuckDBConnection? connection = null;
        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            connection = idle.TryPop(out var pooled) ? pooled : Connect();
            return new DuckDbSession(connection, writing ? sparse : null, release: () =>
            {
                idle.Push(connection);
                inUse.ExitReadLock();
            });
        }
        catch
        {
            connection?.Dispose();
            inUse.ExitReadLock();
            throw;
        }
    }

    protected override void NoteCommit(long revision) => mark.Write(revision);

    protected override string? DescribeOutage(Exception failure)
    {
        if (DuckDbFailures.IsOutOfMemory(failure))
        {
            return $"The store needs more than its {settings.MemoryMb} MB of memory. "
                + "Raise the setting store.memory_mb.";
        }

        if (DuckDbFailures.Explain(failure) is not { } explanation)
        {
            return null;
        }

        // After a failed write DuckDB refuses all work until the database is opened again.
        mustReopen = true;
        return $"The store in {general.DataFolder} cannot be used: {explanation}";
    }

    private void CheckNothingIsLost() => Read(reader =>
    {
        var hasTables = reader.Whole("SELECT count(*) FROM duckdb_tables() WHERE table_name = 'topics'") > 0;
        if (mark.DescribeLoss(hasTables ? reader.Revision : 0) is not { } loss)
        {
            return true;
        }

        // A checkpoint would make the whole log useless, should it be found.
        ((SqlSession)reader).Execute("PRAGMA disable_checkpoint_on_shutdown");
        throw new RefusalException(loss);
    });

    private DuckDBConnection Connect()
    {
        lock (connecting)
        {
            if (keeper is null)
            {
                var first = NewConnection();
                try
                {
                    HandedRows.Register(first.NativeConnection);
                }
                catch
                {
                    first.Dispose();
                    throw;
                }

                keeper = first;
            }
        }

        return NewConnection();
    }

    private DuckDBConnection NewConnection()
    {
        var connection = new DuckDBConnection(new DuckDBConnectionStringBuilder
        {
            DataSource = path,
            ["memory_limit"] = $"{settings.MemoryMb}MB",

            // A caller spins while DuckDB's own threads work, so one core is left to the pipeline's other stages.
            ["threads"] = $"{Math.Max(1, Environment.ProcessorCount - 1)}",
            ["autoinstall_known_extensions"] = "false",
            ["autoload_known_extensions"] = "false",
            ["storage_compatibility_version"] = "v1.5.0",

            // Vacuuming at every checkpoint would rewrite a bulk load over and over; Tidy does it now and then.
            ["max_vacuum_tasks"] = "0",
        }.ConnectionString);
        connection.Open();
        return connection;
    }

    private void Close(bool forGood)
    {
        inUse.EnterWriteLock();
        try
        {
            while ((forGood || mustReopen) && idle.TryPop(out var connection))
            {
                connection.Dispose();
            }

            if (forGood || mustReopen)
            {
                keeper?.Dispose();
                keeper = null;
            }

            disposed |= forGood;
            mustReopen = false;
        }
        finally
        {
            inUse.ExitWriteLock();
        }
    }
}
