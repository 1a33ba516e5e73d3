using System.Globalization;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads a refused file once for each answer to each of its doubts, to show the totals that the answer would give.
/// </summary>
/// <param name="readWith">
/// Opens the file again with more options, taking the likeliest answer to every other doubt; null if it would not open.
/// </param>
internal sealed class Outcomes(Func<Answer, OpenFile>? readWith, DateTimeOffset now, CancellationToken cancel)
{
    /// <summary>So that a refusal comes quickly however large the file.</summary>
    private const int MostRecords = 200_000;

    private readonly Dictionary<Answer,
        (ResultTable Totals, bool IsWhole)?> known = new(ReferenceEqualityComparer.Instance);

    public static DoubtException? DoubtsOf(Exception? refusal) =>
        refusal is null or DoubtException { Doubts.Count: > 0 } ? (DoubtException?)refusal
            : DoubtsOf(refusal.InnerException);

    /// <summary>The refusal's message, with each answer on a line of its own beside its totals.</summary>
    public string Explain(RefusalException refusal)
    {
        if (DoubtsOf(refusal) is not { } doubtful)
        {
            return refusal.Message;
        }

        var plain = Doubt.Describe(doubtful.Doubts);
        var detailed = string.Join("\n  ",
            doubtful.Doubts.Select(doubt => doubt.Describe(answer => Summary(doubt, answer))));
        return refusal.Message.Replace($"{plain} ", $"{detailed}\n  ", StringComparison.Ordinal)
            .Replace(plain, detailed, StringComparison.Ordinal);
    }

    public List<OpenQuestion> Questions(RefusalException? refusal) =>
    [
        .. (DoubtsOf(refusal)?.Doubts ?? []).Select(doubt => new OpenQuestion(doubt.Question, doubt.NeedsValue?.Name(),
            [.. doubt.Answers.Select(answer =>
                new PossibleAnswer(answer.Text, answer.Map, answer.Set, Summary(doubt, answer), Of(answer)?.Totals))])),
    ];

    private string? Summary(Doubt doubt, Answer answer)
    {
        if (Of(answer) is not var (totals, isWhole) || totals.Rows.Count == 0)
        {
            return null;
        }

        var isOfTime = doubt.Answers.Any(each =>
            each.Set.ContainsKey("date_order") || each.Map.ContainsKey(Field.Time.Name()));
        var rows = totals.Rows.Select(row => totals.Columns.Zip(row).ToDictionary()).Select(row =>
        {
            var revenue = row.GetValueOrDefault("revenue") is decimal sum
                ? string.Create(CultureInfo.InvariantCulture, $"revenue {sum:N2} {row.GetValueOrDefault("currency")}")
                    .TrimEnd()
                : $"{row["records"]} records";
            var units = row.GetValueOrDefault("revenue") is 0m && row.GetValueOrDefault("units") is decimal count
                ? string.Create(CultureInfo.InvariantCulture, $", {count:#,0.###} units")
                : "";
            var days = isOfTime && row.GetValueOrDefault("first") is string first
                && row.GetValueOrDefault("last") is string last
                ? $", {first[..10]} to {last[..10]}"
                : "";
            return revenue + units + days;
        });
        return string.Join("; ", rows) + (isWhole ? "" : $" in the first {MostRecords:N0} records or so");
    }

    private (ResultTable Totals, bool IsWhole)? Of(Answer answer) =>
        known.TryGetValue(answer, out var found) ? found : known[answer] = Read(answer);

    private (ResultTable Totals, bool IsWhole)? Read(Answer answer)
    {
        if (readWith is null)
        {
            return null;
        }

        using var file = readWith(answer);
        var (tally, records) = (new Tally(now), 0L);
        foreach (var part in file.Refusal is null ? file.Read() : [])
        {
            cancel.ThrowIfCancellationRequested();
            if (records >= MostRecords && part.Parcel.Count > 0)
            {
                return (tally.Totals(), false);
            }

            records += part.Parcel.Count;
            tally.Add(part.Parcel);
        }

        return file.Refusal is null ? (tally.Totals(), true) : null;
    }
}
