using Npgsql;

namespace LiveInsight.Storage;

/// <summary>
/// Watches the holder of the global write lock on behalf of a worker that waits for it. PostgreSQL ends an idle holder
/// by itself. One that froze inside a <c>COPY</c> is not idle, and no timeout reaches it, so its session is ended from
/// here.
/// </summary>
internal sealed class WriteLock(PostgresDatabase database, StatusBoard status)
{
    public static readonly long Key = KeyHash.Of("liveinsight writer");

    private const string Component = "write lock";

    private static readonly TimeProvider Clock = TimeProvider.System;

    private (Holder? Holder, long Since) seen;

    /// <summary>How long to wait for the lock between two looks at its holder.</summary>
    public static TimeSpan Patience(PostgresDatabase database) => database.Takeover / 4;

    public void Acquired()
    {
        if (seen.Holder is not null)
        {
            seen = default;
            status.Remove(Component);
        }
    }

    /// <summary>Called each time that waiting has timed out.</summary>
    public void CheckHolder()
    {
        using var connection = database.Source.OpenConnection();
        if (FindHolder(connection) is not { } holder)
        {
            return;
        }

        if (holder != seen.Holder)
        {
            seen = (holder, Clock.GetTimestamp());
        }
        else if (Clock.GetElapsedTime(seen.Since) + Patience(database) >= database.Takeover)
        {
            var hasEnded = holder.AwaitsClient && TryEnd(connection, holder);
            status.Report(Component, Condition.Degraded, hasEnded
                ? $"'{holder.Name}' stopped in mid-commit, so its transaction was rolled back."
                : $"Commits wait for '{holder.Name}', PostgreSQL process {holder.Process}. "
                    + "If that worker is frozen, stop it. "
                    + "Workers that sign in as one user do that for each other.");
        }
    }

    private static Holder? FindHolder(NpgsqlConnection connection)
    {
        var copied = connection.PostgreSqlVersion.Major >= 14
            ? "(SELECT bytes_processed FROM pg_stat_progress_copy WHERE pid = activity.pid)"
            : "0";
        using var find = new NpgsqlCommand(
            $"""
            SELECT pid, application_name, wait_event_type IS NOT DISTINCT FROM 'Client',
                concat(backend_xid, query_start, {copied})
            FROM pg_locks JOIN pg_stat_activity AS activity USING (pid)
            WHERE locktype = 'advisory' AND granted AND datname = current_database()
                AND objsubid = 1 AND (classid::bigint << 32) | objid::bigint = $1
            """,
            connection);
        find.Parameters.AddWithValue(Key);
        using var row = find.ExecuteReader();
        return row.Read() ? new Holder(row.GetInt32(0), row.GetString(1), row.GetBoolean(2), row.GetString(3)) : null;
    }

    private static bool TryEnd(NpgsqlConnection connection, Holder holder)
    {
        using var end = new NpgsqlCommand("SELECT pg_terminate_backend($1)", connection);
        end.Parameters.AddWithValue(holder.Process);
        try
        {
            return end.ExecuteScalar() is true;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            return false;
        }
    }

    /// <param name="Progress">Changes with each statement, and with each byte that a <c>COPY</c> moves.</param>
    private sealed record Holder(int Process, string Name, bool AwaitsClient, string Progress);
}
