using System.Text.Json.Nodes;

namespace LiveInsight.Setup;

internal sealed class ChangeLog(IStore store, TimeProvider time) : IChangeLog
{
    public const string Topic = "setting_changes";

    private const int LongestValue = 80;
    private const int MostFields = 12;
    private const long MostListed = 1_000;

    /// <summary>The fields that differ, as <c>warning: 3 → 5</c>. Give values whose secrets are hidden.</summary>
    /// <param name="secrets">Each secret field, and whether it was given anew.</param>
    public static string Difference(
        JsonNode? before, JsonNode? after, IReadOnlyDictionary<string, bool>? secrets = null)
    {
        var (old, now) = (Fields.Of(before), Fields.Of(after));
        string? Describe(string field)
        {
            // The place of an entry in a list means nothing to the reader.
            var words = string.Join(' ', field.Split('/').SkipWhile(step => step.All(char.IsAsciiDigit)));
            var label = words.Length > 0 ? $"{words.Replace('_', ' ')}: " : "";
            if (secrets?.TryGetValue(field, out var isNew) == true)
            {
                return !now.ContainsKey(field) ? $"{label}removed" : isNew ? $"{label}set (secret)" : null;
            }

            var (from, to) = (old.GetValueOrDefault(field), now.GetValueOrDefault(field));
            return JsonNode.DeepEquals(from, to) ? null
                : from is null ? $"{label}{Spell(to)}"
                : $"{label}{Spell(from)} → {Spell(to)}";
        }

        var changes = now.Keys.Union(old.Keys).Select(Describe).OfType<string>().ToList();
        return string.Join("; ", changes.Take(MostFields)) + (changes.Count > MostFields ? "; …" : "");
    }

    public void Record(Caller caller, string subject, string detail) =>
        store.Write(writer => Record(writer, caller, subject, detail));

    public void Record(IStoreWriter writer, Caller caller, string subject, string detail) => writer.Execute(
        "INSERT INTO setting_changes VALUES ($1, $2, $3, $4, $5)",
        writer.Announce(Topic), EventTime.Micros(time.GetUtcNow()), caller.Name, subject, detail);

    public ResultTable List() => new(
        ["changed_at", "changed_by", "subject", "detail"],
        store.Read(reader => reader.Query<object?[]>(
            """
            SELECT changed_at, changed_by, subject, detail FROM setting_changes
            ORDER BY revision DESC, subject LIMIT $1
            """,
            row => [EventTime.At(row.Whole(0)), row.Text(1), row.Text(2), row.Text(3)],
            MostListed)));

    private static string Spell(JsonNode? value)
    {
        var text = value switch
        {
            null or JsonArray { Count: 0 } => "none",
            JsonArray list => string.Join(", ", list),
            JsonObject => "added",
            JsonValue flag when flag.TryGetValue(out bool isOn) => isOn ? "yes" : "no",
            _ => value.ToString() is ['{', ..] ? "a document" : value.ToString(),
        };
        return text.Length > LongestValue ? string.Concat(text.EnumerateRunes().Take(LongestValue)) + "…" : text;
    }
}
