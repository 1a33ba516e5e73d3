using static LiveInsight.Core.EventColumns;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

internal enum Likeness
{
    SameLine,

    /// <summary>The stored line is of the same transaction, whose key now has a till or another date.</summary>
    SameTransaction,

    /// <summary>The stored line came from the same kind of report, and takes only its grain.</summary>
    SameReport,
}

/// <param name="Old">A row of the stored lines.</param>
/// <param name="Line">A row of the incoming ones.</param>
internal readonly record struct Format1Match(int Old, int Line, Likeness Likeness);

/// <summary>Finds the lines of format 1 that incoming lines are, by what both readings must agree on.</summary>
internal sealed class Format1Matcher(ColumnBatch old, ColumnBatch lines, IReadOnlyList<SubmissionPart> parts)
{
    private readonly bool[] isTaken = new bool[old.Count];

    public List<Format1Match> Match()
    {
        // On a stream, a line with no id is told from its twins by where it came, which was not stored.
        bool CanMatch(int line) => parts[(int)lines[EventColumns.Part, line]] is { IsFenced: false } part
            && (part.Submission.File is not null || lines.GetText(SaleLine.Transaction, line) is not null);

        var byKeys = Index(row => [KeysOf(old, row)]);
        var unknown = Enumerable.Range(0, lines.Count)
            .Where(line => CanMatch(line) && Take(byKeys[KeysOf(lines, line)], _ => true) is null)
            .ToList();
        if (unknown.Count == 0)
        {
            return [];
        }

        var matches = new List<Format1Match>();
        var byAmount = Index(row => Clocks(old, row).Select(time => KeyHash.Combine(time, AmountOf(old, row))));
        var unmatched = unknown.FindAll(line => lines[VoidStatus, line] == 0 && lines[IsShare, line] == 0);
        bool TryMatch(int line, long amount)
        {
            var candidates = Clocks(lines, line).SelectMany(time => byAmount[KeyHash.Combine(time, amount)]);
            var same = Take(candidates, row => IsSameLine(row, line));
            matches.AddRange(same is { } found ? [new Format1Match(found, line, Likeness.SameLine)] : []);
            return same is not null;
        }

        // The surest matches go first, so that a looser one never takes another record's line.
        unmatched.RemoveAll(line => TryMatch(line, AmountOf(lines, line)));
        unmatched.RemoveAll(line => OtherAmounts(line).Any(amount => TryMatch(line, amount)));

        // Where an order's total stands on its first row, format 1 may have taken it for that line's amount.
        var orders = Enumerable.Range(0, lines.Count).ToLookup(line => lines[GroupKey, line]);
        unmatched.RemoveAll(line => orders[lines[GroupKey, line]].First() == line
            && TryMatch(line, orders[lines[GroupKey, line]].Sum(part => lines[Amount, part])));

        var byTime = Index(row => Clocks(old, row));
        foreach (var line in unknown.DistinctBy(line => (lines[GroupKey, line], lines[Time, line])))
        {
            while (Take(
                Clocks(lines, line).SelectMany(time => byTime[time]), row => IsOfTransaction(row, line)) is { } other)
            {
                matches.Add(new Format1Match(other, line, Likeness.SameTransaction));
            }
        }

        matches.AddRange(PairExports([.. unknown.Except(matches.Select(match => match.Line))]));
        return matches;
    }

    /// <summary>
    /// Its instant and its wall clock. Which of the two its source wrote is not known of an old line.
    /// </summary>
    public static long[] Clocks(ColumnBatch rows, int row) =>
        [rows[Time, row], ~(rows[Time, row] + (rows[UtcOffset, row] * EventTime.MicrosPerSecond))];

    private List<Format1Match> PairExports(List<int> unmatched)
    {
        var matches = new List<Format1Match>();
        var (groups, pairing) = (KeyIndex.Of(lines.Values(GroupKey)), new ExportPairing(old, lines));
        var deliveries = Enumerable.Range(0, old.Count)
            .Where(row => !isTaken[row] && groups.IndexOf(old[GroupKey, row]) < 0)
            .GroupBy(row => old[EventColumns.Delivery, row]);
        unmatched.RemoveAll(
            line => parts[(int)lines[EventColumns.Part, line]].Submission.File is null || lines[IsShare, line] != 0);
        foreach (var delivery in deliveries.TakeWhile(_ => unmatched.Count > 0))
        {
            var pairs = pairing.Pair(delivery, unmatched);
            matches.AddRange(pairs);
            unmatched = [.. unmatched.Except(
                pairs.Where(pair => pair.Likeness != Likeness.SameReport).Select(pair => pair.Line))];
        }

        return matches;
    }

    private static long KeysOf(ColumnBatch rows, int row) =>
        KeyHash.Combine(rows[GroupKey, row], rows[ContentKey, row]);

    private static long AmountOf(ColumnBatch rows, int row) =>
        rows[LineAmount, row] is not Column.Missing and var whole ? whole : rows[Amount, row];

    /// <summary>What format 1 may have taken for the amount: the same with or without tax, or net of fees.</summary>
    private IEnumerable<long> OtherAmounts(int line)
    {
        long Cell(Column sum) => lines[sum, line] is not Column.Missing and var value ? value : 0;
        long[] differences = [-Cell(Tax), Cell(Tax), Cell(Tip) - Math.Abs(Cell(Fee))];
        return differences.Where(difference => difference != 0)
            .Select(difference => AmountOf(lines, line) + difference);
    }

    private ILookup<long, int> Index(Func<int, IEnumerable<long>> keys) => Enumerable.Range(0, old.Count)
        .Where(row => !isTaken[row])
        .SelectMany(keys, (row, key) => (Row: row, Key: key))
        .ToLookup(entry => entry.Key, entry => entry.Row);

    private int? Take(IEnumerable<int> candidates, Func<int, bool> fits)
    {
        foreach (var row in candidates.Where(row => !isTaken[row] && fits(row)))
        {
            isTaken[row] = true;
            return row;
        }

        return null;
    }

    private bool Agrees(Column name, int row, int line) =>
        old[name, row] == NameKey.Unknown || old[name, row] == lines[name, line];

    private bool HasSameId(int row, int line) => string.Equals(
        old.GetText(SaleLine.Transaction, row), lines.GetText(SaleLine.Transaction, line),
        StringComparison.OrdinalIgnoreCase);

    private bool IsSameLine(int row, int line)
    {
        var isSameItem = old[Sku, row] != NameKey.Unknown && old[Sku, row] == lines[Sku, line];
        var isSameName = Agrees(Product, row, line)
            && (old[Product, row] != NameKey.Unknown || Agrees(Category, row, line));
        return (isSameItem || (isSameName && (Agrees(Sku, row, line) || lines[Sku, line] == NameKey.Unknown)))
            && Agrees(Store, row, line)
            && (old.GetText(SaleLine.Transaction, row) is null || HasSameId(row, line));
    }

    private bool IsOfTransaction(int row, int line)
    {
        if (old[GroupKey, row] == lines[GroupKey, line] || old[Store, row] != lines[Store, line]
            || !HasSameId(row, line))
        {
            return false;
        }

        var isSummary = lines[SaleLine.Grain, line] == (long)Core.Grain.Period;
        var isOtherGrain = lines[SaleLine.Grain, line] != (long)Core.Grain.Line
            && old[Product, row] + old[Sku, row] != 0 && !isSummary;
        return isSummary
            ? Array.TrueForAll([Sku, Product, Category, Payment, Seller], name => old[name, row] == lines[name, line])
            : lines.GetText(SaleLine.Transaction, line) is not null && !isOtherGrain;
    }
}
