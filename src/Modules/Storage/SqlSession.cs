using System.Data.Common;
using System.Globalization;

namespace LiveInsight.Storage;

/// <summary>One transaction on either database.</summary>
internal abstract class SqlSession(DbConnection connection) : IStoreWriter, IDisposable
{
    protected const int BatchRows = 122_880;

    private readonly List<Action> afterCommit = [];
    private long? revision;
    private volatile DbCommand? running;

    public Dictionary<string, long> Announced { get; } = [];

    public KnownNames? KnownNames { get; set; }

    public long Revision => revision ??= this.Whole("SELECT max(revision) FROM topics");

    protected bool IsCommitted { get; private set; }

    public long Announce(string topic) => Announced[topic] = Revision + 1;

    public void AfterCommit(Action action) => afterCommit.Add(action);

    public List<T> Query<T>(string sql, Func<IRow, T> read, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        using var reader = command.ExecuteReader();
        var row = new DataReaderRow(reader);
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(row));
        }

        return rows;
    }

    public long Execute(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        return command.ExecuteNonQuery();
    }

    public ColumnBatch Load(TableSchema table, string condition, IReadOnlyList<Column>? columns = null)
    {
        columns = WithValues(table, columns ?? table.Stored);
        var rows = new ColumnBatch(table);
        ReadColumns($"SELECT {string.Join(", ", columns)} FROM {table.Table} WHERE {condition}", columns, rows);
        return rows;
    }

    public void Append(ColumnBatch rows)
    {
        if (rows.Names.Count > 0)
        {
            KnownNames!.Store(this, rows.Names);
        }

        if (rows.Count > 0)
        {
            WriteColumns(rows);
        }
    }

    public virtual void Expect(TableSchema table, IEnumerable<Column> columns)
    {
    }

    public string IsIn(Column column, ReadOnlySpan<long> keys) => keys.IsEmpty ? "FALSE" : IsInAny(column, keys);

    public abstract string Divide(string dividend, long divisor);

    /// <summary>Every row of a table, in batches of bounded size.</summary>
    public abstract IEnumerable<ColumnBatch> ReadAll(TableSchema table);

    /// <summary>Runs one schema step.</summary>
    public abstract void Apply(Migration step);

    public abstract void AddMissingColumns(TableSchema table);

    public virtual void Interrupt() => running?.Cancel();

    public void Commit()
    {
        if (Announced.Count > 0)
        {
            object?[] values = [Revision + 1, .. Announced.Keys];
            var topics = string.Join(", ", Enumerable.Range(2, Announced.Count).Select(number => $"${number}"));
            if (Execute($"UPDATE topics SET revision = $1 WHERE topic IN ({topics})", values) < Announced.Count)
            {
                foreach (var (topic, number) in Announced)
                {
                    Execute("DELETE FROM topics WHERE topic = $1", topic);
                    Execute("INSERT INTO topics VALUES ($1, $2)", topic, number);
                }
            }
        }

        CommitTransaction();
        IsCommitted = true;
        afterCommit.ForEach(action => action());
    }

    public abstract void Dispose();

    protected static string Listed(ReadOnlySpan<long> keys) =>
        string.Join(',', keys.ToArray().Select(key => key.ToString(CultureInfo.InvariantCulture)));

    /// <summary>Leaves out the columns that are known to be unset in every row.</summary>
    protected virtual IReadOnlyList<Column> WithValues(TableSchema table, IReadOnlyList<Column> columns) => columns;

    protected abstract string IsInAny(Column column, ReadOnlySpan<long> keys);

    protected abstract void CommitTransaction();

    protected abstract void ReadColumns(string sql, IReadOnlyList<Column> columns, ColumnBatch rows);

    protected abstract void WriteColumns(ColumnBatch rows);

    private DbCommand Command(string sql, object?[] parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var value in parameters)
        {
            var parameter = command.CreateParameter();
            parameter.Value = value switch
            {
                null => DBNull.Value,
                string text => StoredText.Of(text),
                _ => value,
            };
            command.Parameters.Add(parameter);
        }

        return running = command;
    }
}
