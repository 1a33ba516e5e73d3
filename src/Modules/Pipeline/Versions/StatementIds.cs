using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Tells which statement each row of a batch of sales belongs to: a file's, a message's, or the flat lines of streams.
/// </summary>
internal sealed class StatementIds
{
    /// <summary>Flat lines only add, so it does not matter whose they are.</summary>
    public const long Flat = long.MinValue;

    private readonly ColumnBatch lines;
    private readonly long[] ofPart;
    private readonly long[]? ofRow;

    public StatementIds(ColumnBatch lines, IReadOnlyList<SubmissionPart> parts)
    {
        this.lines = lines;
        ofPart = [.. Settlement.SourcesOf(parts).Select((source, part) => parts[part].IsOfFile ? source : Flat)];
        if (lines.Has(SaleLine.Statement))
        {
            ofRow = new long[lines.Count];
            var message = Flat;
            for (var row = 0; row < ofRow.Length; row++)
            {
                message += lines[SaleLine.Statement, row] == (long)Statement.StartsVersion ? 1 : 0;
                ofRow[row] = IsVersion(row) ? message : ofPart[lines[EventColumns.Part, row]];
            }
        }
    }

    /// <summary>The statement of every row, where they share one.</summary>
    public long? Only => ofRow is null && !ofPart.AsSpan().ContainsAnyExcept(ofPart[0]) ? ofPart[0] : null;

    /// <summary>For a file's row, its <see cref="Settlement.SourceOf"/>.</summary>
    public long this[int row] => ofRow?[row] ?? ofPart[lines[EventColumns.Part, row]];

    public bool IsVersion(int row) => lines[SaleLine.Statement, row] != (long)Statement.Line;

    /// <summary>Some of the rows. A message whose first row is left out starts at its next.</summary>
    public ColumnBatch Take(int[] rows)
    {
        var taken = lines.Take(rows);
        for (var index = 0; index < rows.Length; index++)
        {
            if (IsVersion(rows[index]) && (index == 0 || this[rows[index]] != this[rows[index - 1]]))
            {
                taken[SaleLine.Statement, index] = (long)Statement.StartsVersion;
            }
        }

        return taken;
    }

    /// <summary>The transactions that have a void, two statements, or two flat lines with one id.</summary>
    public KeyIndex FindContested()
    {
        var contested = new KeyIndex();
        var hasLineIds = lines.Has(SaleLine.LineId) && ofPart.Contains(Flat);
        if (Only is not null && !hasLineIds && !lines.Has(SaleLine.VoidStatus))
        {
            return contested;
        }

        var (first, lineIds) = (new Dictionary<long, long>(), new HashSet<long>());
        var groups = lines.Values(GroupKey);
        for (var row = 0; row < groups.Length; row++)
        {
            var isContested = lines[SaleLine.VoidStatus, row] != 0
                || (hasLineIds && this[row] == Flat && LineKeyOf(lines, row) is not 0 and var line
                    && !lineIds.Add(line));
            if (row == 0 || groups[row] != groups[row - 1] || this[row] != this[row - 1])
            {
                ref var statement = ref CollectionsMarshal.GetValueRefOrAddDefault(first, groups[row], out var isKnown);
                isContested |= isKnown && statement != this[row];
                statement = this[row];
            }

            if (isContested)
            {
                contested.Add(groups[row]);
            }
        }

        return contested;
    }

    /// <summary>Its transaction and line id; 0 for a row with no id of its own.</summary>
    public static long LineKeyOf(ColumnBatch lines, int row) =>
        lines.GetText(SaleLine.LineId, row) is { } id && lines[SaleLine.IsShare, row] == 0
            ? KeyHash.Combine(lines[GroupKey, row], NameKey.OfTidy(SaleLine.LineId, id))
            : 0;
}
