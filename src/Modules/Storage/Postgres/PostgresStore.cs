using Npgsql;

namespace LiveInsight.Storage;

internal sealed class PostgresStore(PostgresDatabase database, ChangeFeed feed, StatusBoard status)
    : SqlStore(feed, status)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource closing = new();
    private readonly HashSet<string> partitions = [];
    private readonly WriteLock writeLock = new(database, status);
    private Task following = Task.CompletedTask;

    public override long Bytes => Read(store => store.Whole("SELECT pg_database_size(current_database())"));

    public override IStore Open(IEnumerable<Migrations> modules)
    {
        base.Open(modules);
        following = Task.Run(FollowOtherWritersAsync);
        return this;
    }

    public override void Dispose()
    {
        closing.Cancel();
        following.GetAwaiter().GetResult();
    }

    protected override SqlSession Begin(bool writing)
    {
        try
        {
            return writing ? BeginWriting() : PostgresSession.Begin(database, writing, partitions);
        }
        catch (NpgsqlException)
        {
            // Pooled connections do not survive a restart of the server; a new one tells the truth.
            database.Source.Clear();
            return writing ? BeginWriting() : PostgresSession.Begin(database, writing, partitions);
        }
    }

    protected override string? DescribeOutage(Exception failure) => failure switch
    {
        PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } denied =>
            $"PostgreSQL at {database.Address} refuses: {denied.MessageText}. LiveInsight makes and alters its own "
            + $"tables, so '{database.User}' must own them and be allowed to create in their schema: "
            + $"GRANT USAGE, CREATE ON SCHEMA public TO {database.User}.",
        PostgresException { MessageText: var text } when text.Contains("statement pooling", StringComparison.Ordinal) =>
            $"The pooler at {database.Address} allows no transactions. Set its pool_mode to transaction or session.",

        // Connection, transaction state, sign-in, missing database, resources, shutdown and I/O.
        PostgresException { SqlState: var code } refused
            when code[..2] is "08" or "28" or "3D" or "53" or "58" || code.StartsWith("57P", StringComparison.Ordinal)
                || code is "25P03" or "25006" or "40P01"
            => $"PostgreSQL at {database.Address} refuses: {refused.MessageText}.",
        PostgresException => null,
        NpgsqlException => $"PostgreSQL at {database.Address} cannot be reached: {failure.GetBaseException().Message}",
        _ => null,
    };

    private PostgresSession BeginWriting()
    {
        while (true)
        {
            try
            {
                var session = PostgresSession.Begin(database, writing: true, partitions);
                writeLock.Acquired();
                return session;
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.LockNotAvailable)
            {
                writeLock.CheckHolder();
            }
        }
    }

    // Polling one small table works through connection poolers, where LISTEN does not, and doubles as the health check.
    private async Task FollowOtherWritersAsync()
    {
        while (!closing.IsCancellationRequested)
        {
            var pause = PollInterval;
            try
            {
                Feed.Publish(Read(ChangeFeed.ReadTopics, closing.Token));
            }
            catch (Exception error)
                when (error is StoreUnavailableException or NpgsqlException or OperationCanceledException)
            {
                pause *= 10;
            }

            await Task.Delay(pause, TimeProvider.System, closing.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
