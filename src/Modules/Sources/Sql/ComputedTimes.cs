namespace LiveInsight.Sources;

/// <summary>
/// Finds the times that a MySQL query computes from instants, as <c>FROM_UNIXTIME(n)</c> or <c>COALESCE(paid_at,
/// created_at)</c> do. They come in the session's zone, yet are typed as wall-clock readings. Asking in two zones shows
/// which they are.
/// </summary>
/// <param name="unsettled">The columns of text, dates and wall-clock times.</param>
internal sealed class ComputedTimes(
    SqlReader reader, SqlQueries queries, IReadOnlyList<string> columns, List<int> unsettled)
{
    // More than a day apart, so that a date always differs too.
    private const string WestZone = "-12:00", EastZone = "+13:00";

    private static readonly TimeSpan ZonesApart = TimeSpan.FromHours(25);

    public HashSet<int> Instants { get; } = [];

    /// <summary>Columns that move with the zone and are no instants, such as <c>DATE(paid_at)</c>.</summary>
    public List<string> InUtc { get; } = [];

    /// <summary>Settles each column that has a value in the rows which are about to be read.</summary>
    public async Task SettleAsync(CursorRange? range, CancellationToken cancel)
    {
        foreach (var column in unsettled.ToList())
        {
            if ((await reader.ListAsync(queries.FirstValue(columns[column], range), cancel)).Count > 0)
            {
                Settle(column, await FirstValueAsync(column, WestZone, cancel), await FirstValueAsync(
                    column, EastZone, cancel));
            }
        }
    }

    private void Settle(int column, object? west, object? east)
    {
        var shift = SqlCells.TimeOf(east) - SqlCells.TimeOf(west);
        if (shift is { } moved && (moved - ZonesApart).Duration() < TimeSpan.FromMinutes(1))
        {
            Instants.Add(column);
        }
        else if (shift >= TimeSpan.FromDays(1))
        {
            InUtc.Add(columns[column]);
        }

        unsettled.Remove(column);
    }

    /// <summary>Of the whole table, since a range of the cursor may move with the zone too.</summary>
    private async Task<object?> FirstValueAsync(int column, string zone, CancellationToken cancel)
    {
        var query = queries.FirstValue(columns[column], null);
        return (await reader.ListAsync(query with { Text = $"SET time_zone = '{zone}'; {query.Text}" }, cancel))
            .FirstOrDefault();
    }
}
