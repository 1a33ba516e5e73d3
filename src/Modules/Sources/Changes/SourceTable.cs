using System.Text.Json.Serialization;

namespace LiveInsight.Sources;

/// <summary>What is known of a source's table, which all workers share. The property names are stored.</summary>
internal sealed record SourceTable(string Id, string Database, string Name)
{
    /// <summary>Deletes that are this close together are one burst.</summary>
    public static readonly TimeSpan BurstWindow = TimeSpan.FromMinutes(10);

    [JsonIgnore]
    public long Key { get; } = KeyHash.Of(Id);

    public StoredOptions Options { get; set; } = StoredOptions.Of(new ReadOptions());

    /// <summary>Null until a row has come.</summary>
    public TableShape? Shape { get; set; }

    public long NewestSale { get; set; }

    /// <summary>Its latest sale named neither a store nor a till.</summary>
    public bool LacksTill { get; set; }

    /// <summary>How many deletes were taken for purges.</summary>
    public long Purged { get; set; }

    /// <summary>How many deletes have removed sales since <see cref="BurstStart"/>.</summary>
    public long BurstDeletes { get; set; }

    public long BurstStart { get; set; }

    public long RecentDeletes(long now) => now - BurstStart < BurstWindow.TotalMicroseconds ? BurstDeletes : 0;

    /// <summary>Marks a row as deleted, or as purged if its sale is old.</summary>
    /// <param name="deletedAt">By the source's clock, where it tells.</param>
    public void Delete(SourceRow row, long deletedAt, long now, TimeSpan purgeAge)
    {
        // The age is measured in the source's own terms, so reading a backlog late turns no delete into a purge.
        var age = Math.Max(NewestSale - row.SoldAt, deletedAt - row.FirstSeen);
        if (row.SoldAt != 0 && age >= purgeAge.TotalMicroseconds)
        {
            Purge(row);
            return;
        }

        row.State = RowState.Deleted;
        if (row.SoldAt != 0)
        {
            var earlier = RecentDeletes(now);
            (BurstStart, BurstDeletes) = (earlier == 0 ? now : BurstStart, earlier + 1);
        }
    }

    public void Purge(SourceRow row) => (row.State, Purged) = (RowState.Purged, Purged + 1);

    /// <summary>A till's wrong clock must not make all other sales look old.</summary>
    public void NoteSale(long time, long now) =>
        NewestSale = time <= now + EventTime.MicrosPerDay ? Math.Max(NewestSale, time) : NewestSale;
}

/// <summary>The reading options of a table's source, kept because another source may restate its rows.</summary>
internal sealed record StoredOptions(
    string? Layout, Dictionary<string, string> Map, Dictionary<string, string> Set, DateOrder? DateOrder)
{
    public static StoredOptions Of(ReadOptions options) =>
        new(options.Layout, new(options.Map), new(options.Set), options.DateOrder);

    [JsonIgnore]
    public ReadOptions Reading =>
        field ??= new ReadOptions { Layout = Layout, Map = Map, Set = Set, DateOrder = DateOrder };
}
