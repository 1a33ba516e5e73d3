using static System.FormattableString;

namespace LiveInsight.Pipeline;

/// <summary>
/// Decides whether a file restates the transactions that it meets, or adds to them, from how it meets them all.
/// </summary>
internal sealed class FileVerdict
{
    private const string Ways =
        "Pass --set lines=replace if it states them anew, or --set lines=add if its lines are further ones.";

    private readonly Dictionary<Overlap, (long Count, string? Example)> overlaps = [];
    private readonly HashSet<long> daysOfOtherTotals = [];

    /// <summary>The transactions that it repeats exactly, which are never held.</summary>
    public long Repeated { get; init; }

    private long Unchanged => Repeated + this[Overlap.Seen] + this[Overlap.SeenPart];

    private long Alike => Unchanged + this[Overlap.Edited] + this[Overlap.Fewer];

    private long Unlike => this[Overlap.OtherItems] + this[Overlap.OtherTime];

    private long this[Overlap overlap] => overlaps.GetValueOrDefault(overlap).Count;

    public void Note(Overlap overlap, string? id, long day)
    {
        var (count, example) = overlaps.GetValueOrDefault(overlap);
        overlaps[overlap] = (count + 1, example ?? id);
        if (overlap == Overlap.OtherTotal)
        {
            daysOfOtherTotals.Add(day);
        }
    }

    /// <summary>Gives the effect, or else the doubt that refuses the file.</summary>
    public (Effect Effect, string? Doubt) Decide()
    {
        var mostlyAlike = Unlike <= Math.Max(Math.Min(1, Alike), Alike / 3);
        var mostlyOther = Alike * 4 < Unlike && this[Overlap.OtherItems] * 4 >= Unlike;
        if (mostlyOther)
        {
            return (Effect.Add, null);
        }

        if (!mostlyAlike)
        {
            return Doubt(
                Invariant(
                    $"Of the stored transactions that it meets, {Alike:N0} have the same items again, ")
                        + Invariant($"and {Unlike:N0} have other ")
                + $"items or times, such as {ExampleOf(Overlap.OtherItems) ?? ExampleOf(Overlap.OtherTime)}. "
                + $"If it is another till's, "
                + "name that with --set till=NAME.");
        }

        if (this[Overlap.Fewer] >= 3 && this[Overlap.Fewer] * 3 > Alike)
        {
            return Doubt(Invariant(
                $"It has only some of the lines of {this[Overlap.Fewer]:N0} stored transactions, ")
                    + Invariant($"such as {ExampleOf(Overlap.Fewer)}."));
        }

        if (this[Overlap.CutOrEdited] > 0)
        {
            return Doubt(
                $"It meets another file at {ExampleOf(Overlap.CutOrEdited)}, "
                + $"and may have either its other lines or a new version.");
        }

        if (Unchanged == 0 && daysOfOtherTotals.Count >= 3)
        {
            return Doubt(Invariant(
                $"It has other totals for all {this[Overlap.OtherTotal]:N0} stored rows that it meets. ")
                    + Invariant($"If it is another store's, name ")
                + "that with --set store=NAME.");
        }

        var isPartialExport = this[Overlap.SeenPart] > 0 && this[Overlap.SeenPart] * 20 >= Alike;
        return (isPartialExport ? Effect.ReplaceParts : Effect.Replace, null);
    }

    /// <summary>What the file's report says; nothing when it changed no stored transaction.</summary>
    public IEnumerable<string> Describe(Effect effect)
    {
        var changed =
            this[Overlap.Edited] + this[Overlap.Fewer] + this[Overlap.OtherTotal] + this[Overlap.CutOrEdited] + Unlike;
        var transactions = Invariant($"{changed:N0} stored transaction{(changed == 1 ? "" : "s")}");
        if (changed > 0)
        {
            yield return effect == Effect.Add
                ? $"It has other lines of {transactions}, and adds to them. If it states them anew, "
                    + $"undo it and pass --set lines=replace; "
                    + "if it is another till's, --set till=NAME."
                : $"It restates {transactions}.";
        }

        if ((ExampleOf(Overlap.Cut) ?? ExampleOf(Overlap.OtherHalf)) is { } cut && effect != Effect.Force)
        {
            yield return $"It starts or ends in the middle of {cut}, whose other lines stay.";
        }
    }

    private static (Effect, string) Doubt(string cause) => (Effect.Held, $"{cause} {Ways}");

    private string? ExampleOf(Overlap overlap) =>
        overlaps.GetValueOrDefault(overlap).Example is { } id ? $"transaction {id}" : null;
}
