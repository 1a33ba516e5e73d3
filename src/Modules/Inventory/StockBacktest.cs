namespace LiveInsight.Inventory;

/// <summary>
/// Replays stock for a backtest, and gives the stock rules each level as it stood at the end of a day that moved it.
/// </summary>
internal sealed class StockBacktest(
    IStore store, StockLevels levels, StockRules rules, IReferenceData reference, StockSettings settings)
    : IAlertHistory
{
    public IReadOnlyList<AlertRule> Rules => [StockRules.OutOfStock, StockRules.LowStock];

    public IEnumerable<(DateTimeOffset At, AlertRule Rule, IReadOnlyList<Observation> Observations)> Replay(
        DayRange days, CancellationToken cancel)
    {
        var rows = levels.Before(null, cancel).ToDictionary(row => StockKey.Of(row.Level));
        var changes = rows.Count == 0 ? [] : store.Read(reader => Changes(reader, rows, days, cancel), cancel);
        return changes.OrderBy(row => row.At)
            .SelectMany(row => new (DateTimeOffset, AlertRule, IReadOnlyList<Observation>)[]
        {
            (row.At!.Value, StockRules.OutOfStock, [StockRules.ForOutOfStock(row)]),
            (row.At!.Value, StockRules.LowStock, [rules.ForLowStock(row)]),
        });
    }

    /// <summary>
    /// The levels that crossed a limit. Earlier days are replayed too, so that an old shortage is not news.
    /// </summary>
    private List<StockRow> Changes(
        IStoreReader reader, Dictionary<StockKey, StockRow> rows, DayRange days, CancellationToken cancel)
    {
        var items = rows.Keys.ToDictionary(key => key, key => new StockItem(key.Store, key.Item, NameKey.Unknown, 1));
        var (changes, standings) = (new List<StockRow>(), new Dictionary<StockKey, int>());
        var condition = (days with { First = 0 }).Sql;
        foreach (var day in new StockReader(reader, reference.Current, null, null)
            .Read(condition, condition, carried: condition)
            .SelectMany(entries => entries.GroupBy(entry => entry.Day).OrderBy(day => day.Key)))
        {
            cancel.ThrowIfCancellationRequested();
            foreach (var key in Apply(day, items).Where(key => items[key].IsCounted))
            {
                var item = items[key];
                var level = rows[key].Level with
                {
                    OnHand = Exact.ToDecimal((decimal)item.OnHand),
                    ReorderLevel = item.ReorderLevel is { } own ? Exact.ToDecimal(own) : settings.ReorderLevel,
                };
                var row = rows[key] with { Level = level, At = EventTime.At(item.LevelAt) };
                if (rules.StandingOf(level) is var standing && standings.GetValueOrDefault(key) != standing)
                {
                    standings[key] = standing;
                    changes.Add(row);
                }
            }
        }

        return changes;
    }

    /// <summary>Takes a day's counts and then its moves, and gives the items that they touched.</summary>
    private static HashSet<StockKey> Apply(IEnumerable<StockEntry> day, Dictionary<StockKey, StockItem> items)
    {
        var touched = new HashSet<StockKey>();
        foreach (var entry in day)
        {
            var item = items.GetValueOrDefault(new StockKey(entry.Store, entry.Item));
            if (entry.Count is { } count)
            {
                item?.Take(count);
            }

            if (entry.ReorderLevel is { } level)
            {
                item?.SetReorderLevel(entry.Time, level);
            }
        }

        foreach (var entry in day)
        {
            foreach (var key in (ReadOnlySpan<StockKey>)[new(entry.Store, entry.Sku), new(entry.Store, entry.Product)])
            {
                if (items.TryGetValue(key, out var item))
                {
                    item.Move(entry);
                    touched.Add(key);
                }
            }
        }

        return touched;
    }
}
