using static LiveInsight.Core.EventColumns;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>What one transaction's statements come to, applied in the order of their arrival.</summary>
/// <param name="rows">Holds every row that a statement names.</param>
internal sealed class Standing(ColumnBatch rows)
{
    private readonly HashSet<long> seenVersions = [];
    private readonly HashSet<(long Content, long Occurrence)> seenLines = [];
    private readonly Dictionary<long, long> lineUpdates = [];

    // Which statement each line came with, where a transaction was given in parts.
    private readonly Dictionary<int, int> partOf = [];
    private int statements;
    private long updatedAt = Column.Missing;

    /// <summary>The rows that count.</summary>
    public List<int> Lines { get; private set; } = [];

    /// <summary>Equal for the same lines in any order. Void lines count only where there are no others.</summary>
    public static long Digest(ColumnBatch rows, IEnumerable<int> version)
    {
        long live = 0, voided = 0;
        foreach (var row in version)
        {
            live += rows[VoidStatus, row] == 0 ? Digest(rows[ContentKey, row]) : 0;
            voided += rows[VoidStatus, row] == 0 ? 0 : Digest(rows[ContentKey, row] + rows[VoidStatus, row]);
        }

        return live != 0 ? live : voided;
    }

    /// <summary>A content key is itself a sum, so it is mixed before it is added to others.</summary>
    public static long Digest(long content) => KeyHash.Combine(1, content);

    public bool HasSeen(IReadOnlyList<int> version) => seenVersions.Contains(Digest(rows, version));

    /// <summary>The lines that came together, for each statement that still has any.</summary>
    public IEnumerable<List<int>> Parts() => Lines.GroupBy(line => partOf[line]).Select(part => part.ToList());

    /// <summary>Gives the statement's rows that said something new. The others are duplicates.</summary>
    public List<int> Apply(Effect effect, IReadOnlyList<int> statement)
    {
        statements += effect == Effect.Continue ? 0 : 1;
        var accepted = effect >= Effect.Replace
            ? ReplaceWith(statement, effect)
            : [.. statement.Where(row => TryAdd(row, effect))];
        foreach (var row in statement)
        {
            seenLines.Add(KeyOf(row));
        }

        // Each half of a statement that was cut over two files is known again by itself.
        seenVersions.UnionWith(statement.GroupBy(row => rows[SaleLine.Effect, row] == (long)Effect.Join)
            .Select(half => Digest(rows, half)));
        seenVersions.Add(Digest(rows, statement));
        seenVersions.Add(Digest(rows, Lines));
        return accepted;
    }

    public bool IsSameItem(int one, int other) =>
        Shares(Sku, one, other) || Shares(Product, one, other)
        || (rows.GetText(LineId, one) is { } id && id == rows.GetText(LineId, other))
        || (!HasItem(one) && !HasItem(other) && rows[Category, one] == rows[Category, other]);

    private bool Shares(Column name, int one, int other) =>
        rows[name, one] != NameKey.Unknown && rows[name, one] == rows[name, other];

    private bool HasItem(int row) => rows[Sku, row] != NameKey.Unknown || rows[Product, row] != NameKey.Unknown;

    private bool IsVoid(int row) => rows[VoidStatus, row] != 0;

    private (long Content, long Occurrence) KeyOf(int row) =>
        (rows[ContentKey, row] + rows[VoidStatus, row], rows[Occurrence, row]);

    private long LineKeyOf(int row) => NameKey.Of(LineId, rows.GetText(LineId, row));

    private List<int> ReplaceWith(IReadOnlyList<int> version, Effect effect)
    {
        var stated = version.Max(row => rows[UpdatedAt, row]);
        var newest = Lines.Select(line => rows[UpdatedAt, line]).Append(updatedAt).Max();
        var isOlder = stated != Column.Missing && stated < newest;
        var isDuplicate = stated <= newest && HasSeen(version);
        if (effect != Effect.Force && (isOlder || isDuplicate))
        {
            return [];
        }

        updatedAt = effect == Effect.Force ? stated : Math.Max(stated, newest);
        var wasSeen = HasSeen(version);
        List<int> untouched = effect == Effect.ReplaceParts
            ? [.. Parts().Where(part => !part.Exists(line => version.Any(row => IsSameItem(line, row))))
                .SelectMany(part => part)]
            : [];

        // A line that is as it was stays, with its delivery and revision.
        var replaceable = Lines.Except(untouched).DistinctBy(KeyOf).ToDictionary(KeyOf);
        var (before, accepted) = (Lines.Count, new List<int>());
        Lines = untouched;
        foreach (var row in version.Where(row => !IsVoid(row)))
        {
            var line = replaceable.TryGetValue(KeyOf(row), out var same) ? same : row;
            accepted.AddRange(line == row ? [row] : []);
            partOf[line] = statements;
            Lines.Add(line);
        }

        accepted.AddRange(wasSeen && Lines.Count == before ? [] : version.Where(IsVoid));
        return accepted;
    }

    private bool TryAdd(int row, Effect effect)
    {
        var (lineKey, stated) = (LineKeyOf(row), rows[UpdatedAt, row]);
        var isUpdate = effect == Effect.Update && lineKey != NameKey.Unknown;
        var newest =
            Math.Max(updatedAt, isUpdate ? lineUpdates.GetValueOrDefault(lineKey, Column.Missing) : Column.Missing);
        var isOlder = stated != Column.Missing && stated < newest;
        var isNewer = isUpdate && stated > newest;
        if (isOlder || (!seenLines.Add(KeyOf(row)) && !isNewer && !IsShareOfNewLine(row)))
        {
            return false;
        }

        if (lineKey != NameKey.Unknown)
        {
            lineUpdates[lineKey] = Math.Max(stated, lineUpdates.GetValueOrDefault(lineKey, Column.Missing));
        }

        if (isUpdate && rows[IsShare, row] == 0)
        {
            Lines.RemoveAll(line => LineKeyOf(line) == lineKey);
        }
        else if (IsVoid(row) && effect == Effect.Update)
        {
            Void(row);
        }

        if (!IsVoid(row))
        {
            partOf[row] = statements;
            Lines.Add(row);
        }

        return true;
    }

    /// <summary>The rows of a split payment come and go with the first of them.</summary>
    private bool IsShareOfNewLine(int row) => rows[IsShare, row] == 1 && Lines.Count > 0 && Lines[^1] == row - 1;

    /// <summary>
    /// A flat void takes out the line that it repeats. One that names no item is about the whole transaction.
    /// </summary>
    private void Void(int row)
    {
        if (!HasItem(row))
        {
            Lines.Clear();
            updatedAt = Math.Max(updatedAt, rows[UpdatedAt, row]);
        }
        else if (Lines.FindIndex(
            line => IsSameItem(line, row) && rows[Amount, line] == rows[Amount, row]) is >= 0 and var index)
        {
            Lines.RemoveAt(index);
        }
    }
}
