using Npgsql;

namespace LiveInsight.Storage;

/// <summary>
/// Holds each duty by an advisory lock, which PostgreSQL gives up when its holder dies or falls silent.
/// </summary>
internal sealed class PostgresDuties(PostgresDatabase database, StoreSettings settings) : IDuties
{
    private TimeSpan Heartbeat => TimeSpan.FromSeconds(Math.Min(1, settings.Takeover.TotalSeconds / 4));

    public async Task HoldAsync(string name, Func<CancellationToken, Task> work, CancellationToken cancel)
    {
        await using var connection = await AcquireAsync(KeyHash.Of($"liveinsight duty {name}"), cancel);
        using var held = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var beating = KeepAliveAsync(connection, held);
        try
        {
            await work(held.Token);
        }
        finally
        {
            await held.CancelAsync();
            await beating;
        }

        async Task KeepAliveAsync(NpgsqlConnection holder, CancellationTokenSource duty)
        {
            try
            {
                await using var beat = new NpgsqlCommand("SELECT 1", holder)
                {
                    CommandTimeout = (int)Math.Ceiling(settings.Takeover.TotalSeconds)
                };
                while (!duty.IsCancellationRequested)
                {
                    await beat.ExecuteNonQueryAsync(CancellationToken.None);
                    await Task.Delay(Heartbeat, TimeProvider.System, duty.Token)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
            catch (NpgsqlException error)
            {
                await duty.CancelAsync();
                throw new StoreUnavailableException("The connection that held this duty was lost.", error);
            }
        }
    }

    /// <summary>
    /// Gives a connection whose open transaction holds the lock. It reads nothing, so it does not hold back vacuuming.
    /// </summary>
    private async Task<NpgsqlConnection> AcquireAsync(long key, CancellationToken cancel)
    {
        while (true)
        {
            var connection = await database.Source.OpenConnectionAsync(cancel);
            var acquired = false;
            try
            {
                await connection.BeginTransactionAsync(cancel);
                await using var attempt =
                    new NpgsqlCommand($"SELECT pg_try_advisory_xact_lock($1), {database.EndIfIdle}", connection);
                attempt.Parameters.AddWithValue(key);
                acquired = await attempt.ExecuteScalarAsync(cancel) is true;
                if (acquired)
                {
                    return connection;
                }
            }
            finally
            {
                if (!acquired)
                {
                    await connection.DisposeAsync();
                }
            }

            await Task.Delay(Heartbeat, TimeProvider.System, cancel);
        }
    }
}
