using static LiveInsight.Core.EventColumns;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>
/// Recognises an export that format 1 read with other ids or items than today's reading. Its rows then still pair off
/// with the stored lines of one delivery, by time and amount.
/// </summary>
internal sealed class ExportPairing(ColumnBatch old, ColumnBatch lines)
{
    private const int FewestDistinctPairs = 3;
    private const double NearlyAll = 0.9;

    // Format 1 left out some rows that count today, such as refunded payments.
    private const double LeastShareOfTimedRows = 0.5;

    /// <summary>Empty unless they are the same export.</summary>
    /// <param name="stored">One delivery's lines that nothing has matched.</param>
    /// <param name="incoming">A file's lines that nothing has matched.</param>
    public List<Format1Match> Pair(IEnumerable<int> stored, List<int> incoming)
    {
        var (first, last) =
            (incoming.Min(line => WallClock(lines, line)), incoming.Max(line => WallClock(lines, line)));
        var byClock = incoming.SelectMany(line => Format1Matcher.Clocks(lines, line), (line, clock) => (line, clock))
            .ToLookup(entry => entry.clock, entry => entry.line);
        IEnumerable<int> AtSameTime(int row) => Format1Matcher.Clocks(old, row).SelectMany(clock => byClock[clock])
            .Where(line => (old[Store, row] == NameKey.Unknown || old[Store, row] == lines[Store, line])
                && !NameOtherItems(row, line));

        var rows = stored.Where(
            row => AtSameTime(row).Any() || (WallClock(old, row) > first && WallClock(old, row) < last)).ToList();
        var (lineOf, taken) = (new Dictionary<int, int>(), new HashSet<int>());
        void PairWhere(Func<int, int, bool> fits)
        {
            foreach (var row in rows.Where(row => !lineOf.ContainsKey(row)))
            {
                foreach (var line in AtSameTime(row).Where(line => fits(row, line) && taken.Add(line)).Take(1))
                {
                    lineOf[row] = line;
                }
            }
        }

        PairWhere((row, line) => old[Amount, row] == lines[Amount, line]);
        var sameAmounts = lineOf.Keys.ToList();
        PairWhere((_, _) => true);

        // Several stored lines for one row are the items of a receipt, and the file is its payments.
        var isFiner = rows.Exists(row => !lineOf.ContainsKey(row) && HasItem(row) && AtSameTime(row).Any());
        return isFiner || !AreSameExport(rows, sameAmounts, incoming)
            ? []
            : rows.ConvertAll(row => lineOf.TryGetValue(row, out var line)
                ? new Format1Match(
                    row, line, lines[VoidStatus, line] == 0 ? Likeness.SameLine : Likeness.SameTransaction)
                : new Format1Match(row, incoming[0], Likeness.SameReport));
    }

    private static long WallClock(ColumnBatch rows, int row) =>
        rows[Time, row] + (rows[UtcOffset, row] * EventTime.MicrosPerSecond);

    /// <summary>Format 1 may have taken an item's name for its code, or the other way round.</summary>
    private bool NameOtherItems(int row, int line)
    {
        string[] Names(ColumnBatch rows, int at) =>
            [.. new[] { Product, Sku, Category }.Select(column => rows.GetName(column, at)).OfType<string>()];

        var namesItem = lines[Product, line] != NameKey.Unknown || lines[Sku, line] != NameKey.Unknown;
        var stored = ((Column[])[Product, Sku]).Select(column => old.GetName(column, row)).OfType<string>();
        return HasItem(row) && namesItem
            && !stored.Intersect(Names(lines, line), StringComparer.OrdinalIgnoreCase).Any();
    }

    private bool HasItem(int row) => old[Product, row] != NameKey.Unknown || old[Sku, row] != NameKey.Unknown;

    private bool AreSameExport(List<int> rows, List<int> sameAmounts, List<int> incoming)
    {
        if (sameAmounts.DistinctBy(row => (old[Time, row], old[Amount, row])).Count() < FewestDistinctPairs)
        {
            return false;
        }

        var (first, last) = (rows.Min(row => old[Day, row]), rows.Max(row => old[Day, row]));
        var onSameDays = incoming.Count(
            line => lines[VoidStatus, line] == 0 && lines[Day, line] >= first && lines[Day, line] <= last);

        // With dates alone, two shops that have the same prices can look alike.
        var hasTimes = rows.Exists(row => WallClock(old, row) % EventTime.MicrosPerDay != 0);
        return hasTimes
            ? sameAmounts.Count >= rows.Count * NearlyAll && sameAmounts.Count >= onSameDays * LeastShareOfTimedRows
            : sameAmounts.Count == rows.Count && sameAmounts.Count == onSameDays;
    }
}
