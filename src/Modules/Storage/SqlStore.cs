using System.Data.Common;

namespace LiveInsight.Storage;

/// <summary>What both stores share: turns for writers, revisions, and telling an outage from a fault.</summary>
internal abstract class SqlStore(ChangeFeed feed, StatusBoard status) : IStore, IDisposable
{
    public const string Component = "store";

    private readonly Lock writerTurn = new();
    private readonly KnownNames knownNames = new();

    public abstract long Bytes { get; }

    public bool IsDown { get; private set; }

    protected ChangeFeed Feed { get; } = feed;

    public virtual IStore Open(IEnumerable<Migrations> modules)
    {
        Write(store => Migrator.Run((SqlSession)store, modules));
        Feed.Publish(Read(ChangeFeed.ReadTopics));
        return this;
    }

    public T Read<T>(Func<IStoreReader, T> read, CancellationToken cancel = default) =>
        InSession(writing: false, session =>
    {
        cancel.ThrowIfCancellationRequested();
        using var interrupt = cancel.Register(session.Interrupt);
        try
        {
            var result = read(session);
            session.Commit();
            return result;
        }
        catch (DbException) when (cancel.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancel);
        }
    });

    public T Write<T>(Func<IStoreWriter, T> write)
    {
        lock (writerTurn)
        {
            return InSession(writing: true, session =>
            {
                session.KnownNames = knownNames;
                var result = write(session);
                session.Commit();
                if (session.Announced.Count > 0)
                {
                    NoteCommit(session.Revision + 1);
                }

                Feed.Publish(session.Announced);
                IsDown = false;
                status.Report(Component, Condition.Working);
                return result;
            });
        }
    }

    /// <summary>Gives back the room of deleted rows, where the database does not see to that itself.</summary>
    public virtual void Tidy()
    {
    }

    public abstract void Dispose();

    /// <summary>Starts a transaction. Disposing the session rolls back whatever is not committed.</summary>
    protected abstract SqlSession Begin(bool writing);

    /// <summary>A revision has become durable. The next writer has not started.</summary>
    protected virtual void NoteCommit(long revision)
    {
    }

    /// <summary>What to tell the user, when the error means that the store is away or full; else null.</summary>
    protected abstract string? DescribeOutage(Exception failure);

    private T InSession<T>(bool writing, Func<SqlSession, T> work)
    {
        try
        {
            using var session = Begin(writing);
            return work(session);
        }
        catch (Exception error) when (error is not RefusalException && DescribeOutage(error) is { } outage)
        {
            IsDown = true;
            status.Report(Component, Condition.Down, outage);
            throw new StoreUnavailableException(outage, error);
        }
    }
}
