namespace LiveInsight.Ingestion;

/// <summary>One way to settle a doubt: what a person would say, and the options that say it.</summary>
internal sealed record Answer(string Text)
{
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Set { get; init; } = new Dictionary<string, string>();

    /// <summary>As they are typed on a command line.</summary>
    public string Options =>
        string.Join(' ', Map.Select(pair => Option("--map", pair.Key, pair.Value)).Concat(Set.Select(pair =>
        pair is { Key: "date_order", Value: "dmy" or "mdy" } ? $"--date-order {pair.Value}"
            : Option("--set", pair.Key, pair.Value))));

    public Answer Mapping(Field field, string columns) =>
        this with { Map = new Dictionary<string, string>(Map) { [field.Name()] = columns } };

    public Answer Setting(string rule, string value) =>
        this with { Set = new Dictionary<string, string>(Set) { [rule] = value } };

    public Answer Setting(string rule, Enum value) => Setting(rule, Fields.Spell(value));

    /// <summary>The options with this answer's over them.</summary>
    public ReadOptions Over(ReadOptions options) => options with
    {
        Map = Map.UnionBy(options.Map, pair => pair.Key, StringComparer.OrdinalIgnoreCase).ToDictionary(),
        Set = Set.Concat(options.Set).GroupBy(pair => pair.Key, pair => pair.Value, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(rule => rule.Key, rule => IsList(rule.Key)
                ? string.Join(',', rule.SelectMany(words => words.Split(',')).Distinct()) : rule.First()),
    };

    /// <summary>The rule lists words, so answers add to it.</summary>
    public static bool IsList(string rule) => rule is "counted" or "not_counted";

    private static string Option(string option, string name, string value) =>
        value.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or ',' or '-')
            ? $"{option} {name}={value}"
        : value.AsSpan().ContainsAny("\"$`\\!")
            ? $"{option} '{name}={value.Replace("'", "'\\''", StringComparison.Ordinal)}'"
        : $"{option} \"{name}={value}\"";
}

/// <summary>A question that a table leaves open, and that could change its totals.</summary>
/// <param name="Answers">The likeliest first: planning goes on as if it had been given.</param>
internal sealed record Doubt(string Question, IReadOnlyList<Answer> Answers)
{
    /// <summary>What else can be done on the command line.</summary>
    public string? Advice { get; init; }

    /// <summary>The field that the user can settle it by giving a value for, such as the time.</summary>
    public Field? NeedsValue { get; init; }

    public static string Describe(IEnumerable<Doubt> doubts) =>
        string.Join(' ', doubts.Select(doubt => doubt.Describe()));

    /// <param name="outcomeOf">The totals that an answer would give, if they are known.</param>
    public string Describe(Func<Answer, string?>? outcomeOf = null)
    {
        if (outcomeOf is null)
        {
            var options = Answers.Count == 0 ? null
                : $"Pass {string.Join(" or ", Answers.Select(answer => $"{answer.Options} ({answer.Text})"))}.";
            return string.Join(' ', new[] { Question, options, Advice }.OfType<string>());
        }

        var lines = Answers.Select(answer =>
            $"\n    {answer.Text}{(outcomeOf(answer) is { } outcome ? $" ({outcome})" : "")}: {answer.Options}");
        return $"{Question}{string.Concat(lines)}{(Advice is null ? "" : $"\n    {Advice}")}";
    }
}

/// <summary>A table is refused until its doubts are settled.</summary>
internal class DoubtException(string message, IReadOnlyList<Doubt> doubts) : RefusalException(message)
{
    public IReadOnlyList<Doubt> Doubts { get; } = doubts;
}

/// <summary>
/// A table is not about anything that LiveInsight reads. In a workbook or an archive, such a table is passed over.
/// </summary>
internal sealed class UnrecognisedException(string message, IReadOnlyList<Doubt>? doubts = null)
    : DoubtException(message, doubts ?? []);
