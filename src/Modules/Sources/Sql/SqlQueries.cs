namespace LiveInsight.Sources;

/// <summary>Writes the queries that poll one source.</summary>
internal sealed class SqlQueries(SqlDialect dialect, SqlSourceSettings settings)
{
    // The line end keeps a comment at the query's end from swallowing the bracket.
    private readonly string from = settings.Table is { } table
        ? dialect.From(table, settings.Cursor)
        : $"({settings.Query!.Trim().TrimEnd(';')}\n) AS polled";

    /// <summary>The cursor column, as the database spells it.</summary>
    public string Cursor { get; set; } = "";

    private string Quoted => dialect.Quote(Cursor);

    public SqlText Describe() => new(dialect.First(0, $"* FROM {from}"));

    public SqlText Highest() => Select($"max({Quoted})", null);

    public SqlText CountWithoutCursor() => new($"SELECT count(*) FROM {from} WHERE {Quoted} IS NULL");

    public SqlText PageEnd(CursorValue? above, int rows)
    {
        var within = Within(above, null);
        var page = dialect.First(rows, $"{Quoted} AS c FROM {from} WHERE {within.Text} ORDER BY 1");
        return within with { Text = $"SELECT max(c) FROM ({page}) AS page" };
    }

    /// <param name="range">Null selects from every row.</param>
    public SqlText Select(string list, CursorRange? range)
    {
        if (range is not var (above, upTo))
        {
            return new SqlText($"SELECT {list} FROM {from}");
        }

        var within = Within(above, upTo);
        return within with { Text = $"SELECT {list} FROM {from} WHERE {within.Text}" };
    }

    public SqlText Rows(IEnumerable<string> columns, CursorRange? range)
    {
        var query = Select(string.Join(", ", columns.Select(dialect.Quote)), range);
        return range is null ? query : query with { Text = $"{query.Text} ORDER BY {Quoted}" };
    }

    /// <summary>The value of a column in the earliest row that has one.</summary>
    public SqlText FirstValue(string column, CursorRange? range)
    {
        var within = range is var (above, upTo) ? Within(above, upTo) : new SqlText("1 = 1");
        var (name, order) = (dialect.Quote(column), Cursor.Length > 0 ? Quoted : "1");
        return within with
        {
            Text = dialect.First(
            1, $"{name} FROM {from} WHERE {within.Text} AND {name} IS NOT NULL ORDER BY {order}")
        };
    }

    private SqlText Within(CursorValue? above, CursorValue? upTo)
    {
        var lower = above is null
            ? new SqlText($"{Quoted} IS NOT NULL")
            : new($"{Quoted} > @above", dialect.Bound("above", above));
        return upTo is null
            ? lower
            : new($"{lower.Text} AND {Quoted} <= @up_to", [.. lower.Parameters, dialect.Bound("up_to", upTo)]);
    }
}
