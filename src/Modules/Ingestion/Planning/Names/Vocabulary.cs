using System.Collections.Concurrent;

namespace LiveInsight.Ingestion;

/// <summary>
/// Tells what a column's name means: as a whole if the <see cref="Lexicon"/> has it, else word by word.
/// </summary>
internal static class Vocabulary
{
    private const int MostRemembered = 20_000;
    private const Marks ToldByWords = Marks.Sold | Marks.OfLine | Marks.Summed | Marks.PerUnit;

    private static readonly ConcurrentDictionary<string, ColumnName> Remembered = new();

    /// <param name="name">As it is written, or as a <see cref="Letters.Key"/>, which is harder to split.</param>
    public static ColumnName Read(string name)
    {
        if (!Remembered.TryGetValue(name, out var read))
        {
            if (Remembered.Count > MostRemembered)
            {
                Remembered.Clear();
            }

            Remembered[name] = read = AsCurrency(name) ?? AsColumnOfTable(name) ?? AsWhole(name) ?? WithRemark(name)
                ?? NameGrammar.Read(NameWords.Split(name));
        }

        return read;
    }

    /// <summary>The fields that it surely may be, the surest first.</summary>
    public static Meaning[] Of(string name) => Read(name) is { IsUnderstood: true } read ? read.Meanings : [];

    public static bool Knows(string name) => name is not [>= '0' and <= '9', ..]
        && Read(name) is { IsUnderstood: true } read && (read.Meanings.Length > 0 || read.Is(Topic.Period));

    /// <summary>Whether names are in a language whose writers all put the day before the month.</summary>
    public static bool IsDayFirstLanguage(IEnumerable<string> names) => ShowHabit(names, "day first");

    /// <summary>Whether names are in a language whose money has no decimals.</summary>
    public static bool IsWholeMoneyLanguage(IEnumerable<string> names) => ShowHabit(names, "whole money");

    /// <summary>A key whose value would hold for all records in a list beside it.</summary>
    public static bool IsShared(string name) => name is "time" or "date" || Of(name).Any(meaning => meaning is
    {
        Field: Field.Store or Field.Currency or Field.Transaction or Field.Venue or Field.Sensor,
        Rank: < Meaning.Composed,
    });

    /// <summary>
    /// Whether a nested list holds a record's lines, by its name or else by the keys of its first item.
    /// </summary>
    public static bool IsListOfLines(string name, IReadOnlyList<string> keys) =>
        name is "items" or "lines" || Read(name).Is(Topic.Lines)
        || (!Letters.Key(name).StartsWith("refund", StringComparison.Ordinal)
            && keys.SelectMany(Of).Any(meaning => meaning.Field is Field.Quantity or Field.Sku or Field.Device));

    private static bool ShowHabit(IEnumerable<string> names, string habit)
    {
        bool Shows(NameWord word) =>
            word is { Key.Length: > 3, Senses.Count: > 0 } && word.Senses.All(sense => Lexicon.HasHabit(sense, habit));
        return names.Count(name => NameWords.Split(name).Exists(Shows)) >= 2;
    }

    private static ColumnName? AsWhole(string name)
    {
        var word = new NameWord(Letters.Key(name), Lexicon.Find(Letters.Key(name)));
        if (word.Senses.Count == 0)
        {
            return null;
        }

        // "Orders" counts them.
        if (word.Senses.Any(sense =>
            sense is { IsPlural: true, Field: Field.Transaction or Field.Customer or Field.Payment or Field.Store }))
        {
            return new ColumnName([], [Topic.Other], Marks.None) { IsUnderstood = true };
        }

        var words = NameWords.Split(name, wholeCounts: false);
        var told = words.Append(word).Aggregate(Marks.None, (all, each) => all | each.Qualifies);
        Meaning[] meanings = [.. word.Senses.Where(sense => sense.Field is not null)
            .Select(sense => new Meaning(sense.Field!.Value, sense.Rank, sense.Marks | (told & ToldByWords)))
            .OrderBy(meaning => meaning.Rank).DistinctBy(meaning => meaning.Field)];
        Topic[] topics = [.. word.Senses.Select(sense => sense.Topic)
            .Where(topic => topic is not (Topic.None or Topic.Word or Topic.Filler))];
        return new ColumnName(meanings, topics, told)
        {
            IsUnderstood = true,
            IsId = words.Exists(each => each.Is(Topic.Id))
        };
    }

    /// <summary>SAP and others head a column of money with its currency alone.</summary>
    private static ColumnName? AsCurrency(string name) => Currencies.TryFind(name, out _) && name != "R"
        ? new ColumnName([new Meaning(Field.Amount, Meaning.Loose - 1, Marks.Vague)], [], Marks.None)
        : null;

    /// <summary>Power BI writes <c>Sales[total]</c>, where <c>Total [EUR]</c> has a unit.</summary>
    private static ColumnName? AsColumnOfTable(string name)
    {
        var bracket = name.IndexOf('[', StringComparison.Ordinal);
        var inside = bracket > 0 && name[bracket - 1] != ' ' && name[^1] == ']' ? name[(bracket + 1)..^1] : "";
        return inside.Any(char.IsLetter) && !Currencies.TryFind(inside, out _) && inside.Length < 100 ? Read(inside)
            : null;
    }

    /// <summary>
    /// In <c>Date (dd/mm/yyyy)</c> the brackets hold a remark, and in <c>Price (net)</c> a part of the name.
    /// </summary>
    private static ColumnName? WithRemark(string name)
    {
        var bracket = name.AsSpan().IndexOfAny("([（");
        if (bracket <= 0)
        {
            return null;
        }

        var (outside, inside) = (name[..bracket], name[(bracket + 1)..].TrimEnd(')', ']', '）'));
        var remark = NameWords.Split(inside);
        if (remark.TrueForAll(word => word.Senses.Count > 0) && remark.Exists(word => !word.Is(Topic.Filler)))
        {
            return null;
        }

        var read = Read(outside);
        return read with
        {
            Meanings =
            [.. read.Meanings.Select(meaning => meaning with { Rank = meaning.Rank + Meaning.Composed })]
        };
    }
}
