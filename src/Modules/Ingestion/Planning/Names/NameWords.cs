namespace LiveInsight.Ingestion;

/// <summary>A word or phrase in a column's name. One with no senses is unknown.</summary>
internal sealed record NameWord(string Key, IReadOnlyList<Sense> Senses)
{
    /// <summary>What it says as a qualifier of another word.</summary>
    public Marks Qualifies =>
        Senses.Where(sense => sense.Topic == Topic.Word).Aggregate(Marks.None, (all, sense) => all | sense.Marks);

    public bool Is(Topic topic) => Senses.Any(sense => sense.Topic == topic);

    public Sense? As(Field field) => Senses.FirstOrDefault(sense => sense.Field == field);
}

/// <summary>
/// Splits a name such as <c>ShopOrderNo</c>, <c>Mont.Total</c> or <c>销售金额</c> into as few known words as it can.
/// </summary>
internal static class NameWords
{
    private const int LongestPhrase = 30;

    // What each kind of piece costs. The cheapest split wins.
    private const int WholeWord = 2;
    private const int GluedWord = 5;
    private const int UnknownWord = 20;

    private static readonly Sense[] Filler = [new(null, Topic.Filler, Marks.None, 0, "")];

    /// <param name="wholeCounts">False to look at the words of a name that is known as a whole.</param>
    public static List<NameWord> Split(string name, bool wholeCounts = true)
    {
        var (key, isBoundary) = KeyWithBoundaries(name);
        var best = new (int Cost, int From, IReadOnlyList<Sense> Senses)?[key.Length + 1];
        best[0] = (0, 0, []);
        for (var end = 1; end <= key.Length; end++)
        {
            for (var start = 0; start < end; start++)
            {
                var isWhole = start == 0 && end == key.Length;
                if (best[start] is { } before && (wholeCounts || !isWhole)
                    && Piece(key, isBoundary, start, end) is var (cost, senses)
                    && before.Cost + cost < (best[end]?.Cost ?? int.MaxValue))
                {
                    best[end] = (before.Cost + cost, start, senses);
                }
            }
        }

        var words = new List<NameWord>();
        for (var end = key.Length; end > 0 && best[end] is { } piece; end = piece.From)
        {
            words.Insert(0, new NameWord(key[piece.From..end], piece.Senses));
        }

        return words;
    }

    private static (int Cost, IReadOnlyList<Sense> Senses)? Piece(string key, bool[] isBoundary, int start, int end)
    {
        var text = key[start..end];
        var isBounded = isBoundary[start] && isBoundary[end];
        var senses = text.Length > LongestPhrase ? [] : SensesOf(text);
        if (senses.Count > 0 && isBounded)
        {
            return (WholeWord, senses);
        }

        // Short words turn up inside longer ones by chance.
        var endsAnId = isBoundary[end] && text is "id" or "no" or "nr";
        if (senses.Count > 0 && (text.Length >= 3 || endsAnId))
        {
            return (GluedWord, senses);
        }

        if (!isBoundary[start] || Array.IndexOf(isBoundary, true, start + 1) < end)
        {
            return null;
        }

        return isBounded || StartsCompound(key, isBoundary, start, end)
            ? (UnknownWord - (isBounded ? 0 : GluedWord + 1), []) : null;
    }

    /// <summary>A compound such as <c>Getränkeumsatz</c> ends in the word that says what it is.</summary>
    private static bool StartsCompound(string key, bool[] isBoundary, int start, int end)
    {
        var rest = key[end..Array.IndexOf(isBoundary, true, end)];
        return end - start >= 4 && rest.Length >= 5 && Lexicon.Find(rest).Count > 0;
    }

    private static IReadOnlyList<Sense> SensesOf(string text)
    {
        // "Tax 5%" names the rate, and holds the amount.
        var isNumber = char.IsAsciiDigit(text[0])
            && (text.EndsWith("pct", StringComparison.Ordinal) ? text[..^3] : text).All(char.IsAsciiDigit);
        var senses = Lexicon.Find(text);
        return isNumber || (senses.Count == 0 && Currencies.IsWord(text)) ? Filler : senses;
    }

    private static (string Key, bool[] IsBoundary) KeyWithBoundaries(string name)
    {
        var (key, starts, previous) = ("", new HashSet<int>(), ' ');
        for (var index = 0; index < name.Length && key.Length < 100; index++)
        {
            var letter = name[index];
            if (char.GetUnicodeCategory(letter) == System.Globalization.UnicodeCategory.NonSpacingMark)
            {
                continue;
            }

            if (StartsWord(previous, letter, index + 1 < name.Length ? name[index + 1] : ' '))
            {
                starts.Add(key.Length);
            }

            key += Letters.Key([letter]);
            previous = letter;
        }

        return (key,
            [.. Enumerable.Range(0, key.Length + 1).Select(place => starts.Contains(place) || place == key.Length)]);
    }

    private static bool StartsWord(char previous, char letter, char next) =>
        !char.IsLetterOrDigit(previous)
        || (!char.IsLetterOrDigit(letter) && letter != '°')
        || char.IsDigit(previous) != char.IsDigit(letter)
        || (char.IsUpper(letter) && (char.IsLower(previous) || char.IsLower(next)))
        || IsWrittenWithoutSpaces(previous) || IsWrittenWithoutSpaces(letter);

    /// <summary>Thai; and Chinese, Japanese and Korean.</summary>
    private static bool IsWrittenWithoutSpaces(char letter) =>
        letter is (>= '\u0E00' and <= '\u0E7F') or (>= '\u3040' and <= '\uD7AF');
}
