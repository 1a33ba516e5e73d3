namespace LiveInsight.Sources;

/// <summary>Reads a table whole: reference data, or an inventory, whose changed rows become stock counts.</summary>
internal sealed class SnapshotPoller(
    string name,
    SqlSourceSettings settings,
    SqlTable table,
    IStore store,
    IPipeline pipeline,
    IDeliveries deliveries,
    IStreamDecoders decoders,
    IReferenceData reference,
    TimeProvider time)
{
    private readonly string source = $"sql-snapshot:{name}";
    private long? lastContent;

    /// <summary>Gives the number of rows.</summary>
    public async Task<int> PollAsync(bool takesCounts, CancellationToken cancel)
    {
        var rows = new List<object?[]>();
        long content = 0;
        await foreach (var row in table.ReadAsync(null, cancel))
        {
            rows.Add(rows.Count < settings.MaxRows
                ? row
                : throw new RefusalException(
                    $"It has more than {settings.MaxRows} rows. Narrow it with 'query', or raise 'max_rows'."));
            content += row.Aggregate(0L, (hash, cell) => KeyHash.Of(ResultFormats.Text(cell), hash));
        }

        // An empty table is most likely being refilled.
        if (content != lastContent && rows.Count > 0)
        {
            using var open = decoders.OpenTable($"sql {name}", table.Columns, rows, settings.Options);
            foreach (var referenceTable in open.References)
            {
                reference.Replace(referenceTable);
            }

            if (takesCounts)
            {
                await TakeCountsAsync(open, cancel);
            }

            lastContent = content;
        }

        return rows.Count;
    }

    private static long KeyOf(ColumnBatch counts, int row) =>
        StockMovement.Schema.Fields.Aggregate(0L, (key, field) => KeyHash.Combine(key, counts[field, row]));

    /// <summary>
    /// A row that has not changed is no new count: it would put back what sales have taken off since.
    /// </summary>
    private async Task TakeCountsAsync(IOpenFile open, CancellationToken cancel)
    {
        var (stretch, now) = (KeyHash.Of(source), time.GetUtcNow());
        var stored = deliveries.PositionOf(source);
        var before = TakenRows.Load(store, stretch);
        var current = new HashSet<long>();
        var changes = new Parcel { DescribePosition = row => FormattableString.Invariant($"row {row}") };
        bool IsNew(long key) => current.Add(key) && !before.Contains(key);

        foreach (var parcel in open.Read().Select(part => part.Parcel))
        {
            changes.Rejects.AddRange(parcel.Rejects.Where(reject => IsNew(KeyHash.Of(reject.Reason + reject.Record))));
            foreach (var counts in parcel.Batches)
            {
                var changed = counts.Schema == StockMovement.Schema
                    ? counts.Take([.. Enumerable.Range(0, counts.Count).Where(row => IsNew(KeyOf(counts, row)))])
                    : throw new UsageException(
                        "It holds events, not reference data or an inventory. Give it a 'cursor'.");

                // 12, then 11, then 12 again are three counts.
                changed.Values(EventColumns.Origin).Fill(KeyHash.Combine(stretch, KeyHash.Of(stored?.Position)));
                changes.For(StockMovement.Schema).Append(changed);
            }
        }

        if (current.SetEquals(before))
        {
            return;
        }

        var submission = new Submission(new Delivery("sql", name, stored?.Delivery ?? 0), changes)
        {
            Position = new(source, stored?.Position, Guid.NewGuid().ToString("N")),
            IsStreamed = true,
            Arrival = now,
            DefaultZone = settings.Timezone,
            Alongside = writer =>
            {
                TakenRows.Forget(writer, [stretch]);
                TakenRows.Add(writer, stretch, [.. current]);
            },
        };
        await await pipeline.SubmitAsync(submission, cancel);
    }
}
