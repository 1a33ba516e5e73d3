namespace LiveInsight.Sources;

/// <summary>
/// A transaction's key holds its local date. So a source whose orders change must have its stored sales moved to a new
/// <c>timezone</c> before it sends anything more.
/// </summary>
internal static class SourceZones
{
    public static void Apply(SourceSettings settings, IDeliveries deliveries)
    {
        foreach (var (name, sql) in settings.Sql)
        {
            deliveries.SetZone(new Delivery("sql", name), Of(sql, settings));
        }

        foreach (var (name, webhook) in settings.Webhooks)
        {
            deliveries.SetZone(new Delivery("http", WebhookIntake.SourceOf(name)), webhook.Timezone);
        }
    }

    /// <summary>Either table of a join can restate an order, so the zone of one is that of both.</summary>
    public static Zone? Of(SqlSourceSettings source, SourceSettings all)
    {
        static bool IsOfJoin(SqlSourceSettings table) => table.Table?.Split('.')[^1] is { } name
            && (TableNames.NamesLines(name) || TableNames.NamesOrders(name));

        var tables = all.Sql.Values.Where(other => other.Url == source.Url && IsOfJoin(other)).ToList();
        var isJoined = IsOfJoin(source) && tables.Exists(table => table.FollowsChanges);
        return source.Timezone
            ?? (isJoined ? tables.Select(table => table.Timezone).OfType<Zone>().FirstOrDefault() : null);
    }
}
