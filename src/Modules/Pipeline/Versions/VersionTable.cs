using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Pipeline;

/// <summary>What a statement's lines do to their transaction. The numbers are stored.</summary>
internal enum Effect
{
    /// <summary>They were stored before the transaction first changed.</summary>
    Original = 0,

    /// <summary>They are a further part of it.</summary>
    Add = 1,

    /// <summary>They are the rest of the original, from further on in the same file.</summary>
    Continue = 2,

    /// <summary>A flat line of a stream. It adds, unless it is void or its line id names a line to replace.</summary>
    Update = 3,

    /// <summary>They are all of it.</summary>
    Replace = 4,

    /// <summary>
    /// They are all of those parts of it that they share an item with, as in an export for each department.
    /// </summary>
    ReplaceParts = 5,

    /// <summary>They are all of it, even if that version is older or was seen before.</summary>
    Force = 6,

    /// <summary>They wait for the end of their file, and are no statement yet.</summary>
    Held = 7,

    /// <summary>
    /// They share a number with the statement before, which was cut. Together they are all of it; alone, a part.
    /// </summary>
    Join = 8,
}

/// <summary>
/// Every statement about the transactions that have changed, numbered from 1 in <see cref="SaleLine.Version"/>.
/// The current lines of such a transaction are what its statements come to; see <see cref="Standing"/>.
/// </summary>
internal static class VersionTable
{

    private static readonly Column[] Own = [SaleLine.Version, SaleLine.Effect, ReceivedAt, VoidStatus];

    public static readonly TableSchema Schema =
        new("sale_versions",
            [.. SaleLine.Schema.Columns.Select(column => Own.Contains(column) ? column.AsStored() : column)]);

    public static bool IsEmpty(IStoreReader store) => store.Whole("SELECT 1 FROM sale_versions LIMIT 1") == 0;

    public static string IsHeldBy(long delivery) =>
        FormattableString.Invariant($"delivery = {delivery} AND effect = {(int)Effect.Held}");

    /// <summary>
    /// DuckDB cannot give a sparse column its first value after a delete, so both tables make room beforehand.
    /// </summary>
    public static void Expect(IStoreWriter store, IEnumerable<Column> columns)
    {
        Column[] expected = [.. columns];
        store.Expect(SaleLine.Schema, expected);
        store.Expect(Schema, expected);
    }
}
