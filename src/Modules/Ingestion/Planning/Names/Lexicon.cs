using System.Text.Json;

namespace LiveInsight.Ingestion;

/// <summary>One meaning of a word in one language: a field, or else a topic.</summary>
/// <param name="Rank">Its place among the language's words with that meaning, from 1.</param>
internal sealed record Sense(Field? Field, Topic Topic, Marks Marks, int Rank, string Language)
{
    /// <summary>The word was found by taking a plural's ending off.</summary>
    public bool IsPlural { get; init; }
}

/// <summary>The words of every file in <c>Languages</c>, by <see cref="Letters.Key"/>.</summary>
internal static class Lexicon
{
    private const string Folder = "Languages.";
    private const string English = "en";
    private const int ShortestStem = 2;

    private static readonly Dictionary<string, List<Sense>> Senses = new(6_000, StringComparer.Ordinal);
    private static readonly Dictionary<Topic, Dictionary<string, int>> CellWords = [];
    private static readonly List<(string Letters, string Language, bool IsPlural)> Endings = [];
    private static readonly HashSet<(string Language, string Habit)> Habits = [];

    static Lexicon()
    {
        AddDeclaredFields();
        var assembly = typeof(Lexicon).Assembly;
        var files = assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal));
        var topics = Enum.GetValues<Topic>().ToDictionary(Spell);
        var marks = Enum.GetValues<Marks>().ToDictionary(Spell);
        foreach (var file in files.OrderBy(name => LanguageOf(name) != English)
            .ThenBy(name => name, StringComparer.Ordinal))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(file)!);
            AddLanguage(LanguageOf(file), reader.ReadToEnd(), topics, marks);
        }
    }

    /// <summary>What a word means as it stands, or else with an ending of its own language taken off.</summary>
    public static IReadOnlyList<Sense> Find(string key)
    {
        if (Senses.TryGetValue(key, out var senses))
        {
            return senses;
        }

        foreach (var (ending, language, isPlural) in Endings)
        {
            if (key.Length - ending.Length >= ShortestStem && key.EndsWith(ending, StringComparison.Ordinal)
                && Senses.TryGetValue(key[..^ending.Length], out senses)
                    && senses.Exists(sense => sense.Language == language))
            {
                return [.. senses.Select(sense => sense with { IsPlural = isPlural, Rank = sense.Rank + 1 })];
            }
        }

        return [];
    }

    /// <summary>The words that cells use for a topic, each with its place in its line, from 1.</summary>
    public static Dictionary<string, int> InCells(Topic topic) => CellWords.GetValueOrDefault(topic) ?? [];

    /// <summary>Whether the file of a word's language lists this among its writers' <c>habits</c>.</summary>
    public static bool HasHabit(Sense sense, string habit) => Habits.Contains((sense.Language, habit));

    private static string LanguageOf(string file) => Path.GetFileNameWithoutExtension(file[Folder.Length..]);

    private static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static void AddDeclaredFields()
    {
        // "Date" is the time to most, and "refunded" a flag. Only its values show a counter's direction.
        foreach (var field in Fields.All.Where(field =>
            field is not (Field.Date or Field.Refunded or Field.Target or Field.Direction) && !field.IsSpare()))
        {
            Add(Letters.Key(field.Name()), new Sense(field, Topic.None, Marks.None, 0, English));
        }

        foreach (var declared in SaleLine.Fields)
        {
            foreach (var (index, key) in declared.Spellings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Index())
            {
                Add(key, new Sense(Fields.Find(declared.Name), Topic.None, Marks.None, index + 1, English));
            }
        }
    }

    private static void AddLanguage(string language, string text, Dictionary<string, Topic> topics, Dictionary<string,
        Marks> allMarks)
    {
        var ranks = new Dictionary<string, int>();
        var lines = text.ReplaceLineEndings("\n").Replace("\n ", " ", StringComparison.Ordinal).Split('\n');
        foreach (var line in lines.Where(line => line.Length > 0 && line[0] != '#'))
        {
            var colon = line.IndexOf(':', StringComparison.Ordinal);
            var head = line[..colon].Split([' ', '[', ',', ']'], StringSplitOptions.RemoveEmptyEntries);
            var (meaning, words) = (head[0], line[(colon + 1)..].Split(','));
            var marks = head.Skip(1).Aggregate(Marks.None, (all, mark) => all | allMarks[mark]);
            var field = topics.ContainsKey(meaning) ? null : Fields.Find(meaning);
            if (meaning is "plurals" or "endings")
            {
                Endings.AddRange(words.Select(ending => (Letters.Key(ending), language, meaning == "plurals")));
            }
            else if (meaning == "habits")
            {
                Habits.UnionWith(words.Select(habit => (language, habit.Trim())));
            }
            else if (field is null && topics[meaning] >= Topic.CellSale)
            {
                AddCellWords(topics[meaning], words);
            }
            else
            {
                var topic = field is null ? topics[meaning] : Topic.None;
                var rank = ranks.GetValueOrDefault(meaning);
                foreach (var word in words)
                {
                    Add(Letters.Key(word), new Sense(field, topic, marks, ++rank, language));
                }

                ranks[meaning] = rank;
            }
        }
    }

    private static void AddCellWords(Topic topic, string[] entries)
    {
        var words = CellWords.TryGetValue(topic, out var known) ? known
            : CellWords[topic] = new(StringComparer.Ordinal);
        foreach (var (index, entry) in entries.Index())
        {
            foreach (var word in entry.Split('/'))
            {
                words.TryAdd(Letters.Key(word), index + 1);
            }
        }
    }

    /// <summary>Where two languages give a word the same field, the first one's rank and marks stand.</summary>
    private static void Add(string key, Sense sense)
    {
        var senses = Senses.TryGetValue(key, out var known) ? known : Senses[key] = new(1);
        var same = sense.Field is null ? null : senses.Find(other => other.Field == sense.Field);
        senses.Add(same is null ? sense : same with { Language = sense.Language });
    }
}
