using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Some transactions, with their stored lines and versions, while new statements are applied to them.
/// </summary>
internal sealed class TransactionSet
{
    private readonly Dictionary<long, Transaction> transactions = [];
    private readonly List<int> newVersions = [];
    private readonly ColumnBatch repeats = new(Repeat.Schema);

    private TransactionSet()
    {
    }

    /// <summary>Every row that the transactions refer to.</summary>
    public ColumnBatch Rows { get; } = new(SaleLine.Schema);

    public IReadOnlyDictionary<long, Transaction> All => transactions;

    public Transaction this[long group] => transactions[group];

    public static TransactionSet Load(IStoreReader store, DayRange days, ReadOnlySpan<long> groups)
    {
        var set = new TransactionSet();
        foreach (var group in groups)
        {
            set.transactions.TryAdd(group, new Transaction(set.Rows));
        }

        var condition = $"{days.Sql} AND {store.IsIn(GroupKey, groups)}";
        set.Add(store.Load(SaleLine.Schema, condition)).ForEach(row => set[set.Rows[GroupKey, row]].Stored.Add(row));
        set.Add(store.Load(VersionTable.Schema, $"version > 0 AND {condition}"))
            .ForEach(row => set[set.Rows[GroupKey, row]].Versions.Add(row));
        return set;
    }

    /// <summary>Copies rows in, and gives their new places. The batch is used up.</summary>
    public List<int> Add(ColumnBatch rows)
    {
        List<int> added = [.. Enumerable.Range(Rows.Append(rows), rows.Count)];
        rows.Release();
        return added;
    }

    /// <summary>Applies a statement about one transaction, and counts it for its part.</summary>
    public void Apply(Effect effect, List<int> statement, SubmissionPart part)
    {
        var transaction = this[Rows[GroupKey, statement[0]]];
        Number(transaction, statement, effect, part);
        if (IsRepeat(transaction, statement) && statement.TrueForAll(row => IsStored(transaction, row)))
        {
            statement.ForEach(row =>
                Repeat.Add(repeats, Rows, row, Rows[Occurrence, row], part.DeliveryId, Rows[SaleLine.Member, row]));
            part.Duplicates += Records(statement);
            return;
        }

        List<int> before = [.. transaction.Standing.Lines];
        foreach (var original in transaction.Versions.Count == 0 ? transaction.Originals.ToList() : [])
        {
            AddVersion(transaction, Effect.Original, original);
        }

        AddVersion(transaction, effect, statement);
        var accepted = effect == Effect.Join
            ? Join(transaction, statement)
            : transaction.Standing.Apply(effect, statement);
        var removed = before.Except(transaction.Standing.Lines).ToList();
        part.Accepted += Records(accepted);
        part.Duplicates += Records(statement) - Records(accepted);
        part.Replaced += Records(removed);
        removed.ForEach(row => part.Revenue.Add(Rows, row, 1, sign: -1));
        transaction.Standing.Lines.Except(before).ToList().ForEach(row => part.Revenue.Add(Rows, row, 1));
    }

    /// <summary>
    /// Stores the new versions, and makes history what the transactions now come to. Gives the lines that it gains.
    /// </summary>
    public int Save(IStoreWriter store, HistoryEditor history)
    {
        store.Append(repeats);
        history.AddVersions(store, Rows.Take(CollectionsMarshal.AsSpan(newVersions)));
        var (before, after, kept) = (new List<int>(), new List<int>(), new HashSet<int>());
        foreach (var transaction in transactions.Values)
        {
            var stored = transaction.Stored.ToLookup(KeyOf);
            var lines =
                transaction.Standing.Lines.ConvertAll(line => stored[KeyOf(line)].Where(kept.Add).FirstOrDefault(line));
            if (lines.Count != transaction.Stored.Count || !lines.TrueForAll(kept.Contains))
            {
                before.AddRange(transaction.Stored);
                after.AddRange(lines);
            }
        }

        history.Replace(store, Rows, before, after);
        return after.Count(line => !kept.Contains(line));
    }

    private static List<int> Join(Transaction transaction, List<int> half)
    {
        transaction.ReplayAgain();
        return [.. half.Intersect(transaction.Standing.Lines)];
    }

    private (long Content, long Occurrence, long Delivery) KeyOf(int row) =>
        (Rows[ContentKey, row], Rows[Occurrence, row], Rows[EventColumns.Delivery, row]);

    /// <summary>The further rows of a split payment are no records.</summary>
    private int Records(List<int> rows) => rows.Count(row => Rows[SaleLine.IsShare, row] == 0);

    /// <summary>
    /// A transaction that has never changed needs no versions for a statement that says just what is stored.
    /// </summary>
    private bool IsRepeat(Transaction transaction, List<int> statement)
    {
        if (transaction.Versions.Count > 0 || statement.Exists(row => Rows[SaleLine.VoidStatus, row] != 0))
        {
            return false;
        }

        return Standing.Digest(Rows, statement) == Standing.Digest(Rows, transaction.Stored)
            && statement.Max(row => Rows[SaleLine.UpdatedAt, row])
                <= transaction.Stored.Max(row => Rows[SaleLine.UpdatedAt, row]);
    }

    private bool IsStored(Transaction transaction, int row) => transaction.Stored
        .Exists(
            line => Rows[ContentKey, line] == Rows[ContentKey, row] && Rows[Occurrence, line] == Rows[Occurrence, row]);

    /// <summary>Numbers identical lines: within a whole version, and for flat lines across their delivery.</summary>
    private void Number(Transaction transaction, List<int> statement, Effect effect, SubmissionPart part)
    {
        var counts = new Dictionary<long, long>();
        var earlier = transaction.Versions.Count > 0 ? transaction.Versions : transaction.Stored;
        var goesOn = effect is Effect.Update or Effect.Continue;
        foreach (var row in earlier.Where(row => goesOn && Rows[EventColumns.Delivery, row] == part.DeliveryId))
        {
            var content = Rows[ContentKey, row] + Rows[SaleLine.VoidStatus, row];
            counts[content] = Math.Max(counts.GetValueOrDefault(content), Rows[Occurrence, row]);
        }

        foreach (var row in statement)
        {
            Rows[EventColumns.Delivery, row] = part.DeliveryId;
            Rows[SaleLine.ReceivedAt, row] = EventTime.Micros(part.Arrival);
            if (effect == Effect.Update && Rows.GetText(SaleLine.LineId, row) is not null)
            {
                // Its id tells it from its twins, so the same line again is the same line.
                Rows[Occurrence, row] = 1;
            }
            else if (effect != Effect.Update || Rows[Occurrence, row] == 0)
            {
                var content = Rows[ContentKey, row] + Rows[SaleLine.VoidStatus, row];
                Rows[Occurrence, row] = ++CollectionsMarshal.GetValueRefOrAddDefault(counts, content, out _);
            }
        }
    }

    private void AddVersion(Transaction transaction, Effect effect, List<int> statement)
    {
        var last = transaction.Versions.Select(row => Rows[SaleLine.Version, row]).DefaultIfEmpty().Max();
        var number = effect == Effect.Join ? last : last + 1;
        foreach (var row in statement)
        {
            (Rows[SaleLine.Version, row], Rows[SaleLine.Effect, row]) = (number, (long)effect);
        }

        transaction.Versions.AddRange(statement);
        newVersions.AddRange(statement);
    }
}
