using System.Collections.Concurrent;

namespace LiveInsight.Ingestion;

/// <summary>What a column's name says beside its field.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    WithTax = 1,
    BeforeTax = 2,
    BeforeDiscount = 4,
    AfterDiscount = 8,

    /// <summary>Before discount to some, with tax to others.</summary>
    Gross = 16,

    /// <summary>After discount, and before tax where there is any.</summary>
    Net = 32,
    Subtotal = 64,
    Rate = 128,
    Cents = 256,
}

/// <param name="Rank">Lower is surer. 0 is the field's own name.</param>
internal readonly record struct Meaning(Field Field, int Rank, Marks Marks);

/// <summary>Looks column names up in <see cref="ColumnNames"/>.</summary>
internal static class Vocabulary
{
    private const int QualifiedRank = 300;
    private const int MostRemembered = 20_000;

    private static readonly ILookup<string, Meaning> Known = Fields.All
        .Select(field => (Key: Letters.Key(field.Name()), Meaning: new Meaning(field, 0, Marks.None)))
        .Where(entry => entry.Meaning.Field is not (Field.Date or Field.Refunded) && !entry.Meaning.Field.IsSpare())
        .Concat(SaleLine.Fields.SelectMany(field => Split(field.Spellings).Select((key, rank) =>
            (Key: key, Meaning: new Meaning(Fields.Find(field.Name)!.Value, rank + 1, Marks.None)))))
        .Concat(ColumnNames.All.SelectMany(entry =>
            Split(entry.Names).Select((key, rank) => (Key: key, Meaning: new Meaning(entry.Field, rank + 1, Marks.None)))))
        .Concat(ColumnNames.MarkedTotals.SelectMany(entry =>
            Split(entry.Words).Select(key => (Key: key, Meaning: new Meaning(Field.Amount, QualifiedRank, entry.Marks)))))
        .ToLookup(entry => entry.Key, entry => entry.Meaning);

    private static readonly (string Word,
        Marks Marks)[] Qualifiers = [.. ColumnNames.Qualifiers.SelectMany(entry => Split(entry.Words).Select(word => (word, entry.Marks)))];

    private static readonly HashSet<string> Lines = Words.Set(
        "lines items lineitems orderlines orderitems salelines products positions lignes articles positionen artikel lineas articulos "
            + "productos itens linhas "
        + "produtos righe articoli prodotti regels artikelen");

    private static readonly ConcurrentDictionary<string, Meaning[]> Remembered = new();

    public static bool Knows(string key) => Of(key).Length > 0;

    public static Meaning[] Of(string key)
    {
        if (!Remembered.TryGetValue(key, out var meanings))
        {
            if (Remembered.Count > MostRemembered)
            {
                Remembered.Clear();
            }

            Remembered[key] = meanings = [.. Find(key, 0).OrderBy(meaning => meaning.Rank).DistinctBy(meaning => meaning.Field)];
        }

        return meanings;
    }

    /// <summary>A key whose value would hold for all records in a list beside it.</summary>
    public static bool IsShared(string name) =>
        Of(Letters.Key(name))
            .Any(meaning => meaning is
            {
                Field: Field.Store or Field.Currency or Field.Transaction or Field.Venue or Field.Sensor,
                Rank: < QualifiedRank
            }
            || (meaning.Field == Field.Time && name is "time" or "date"));

    /// <summary>Whether a nested list holds a record's lines, by its name or else by the keys of its first item.</summary>
    public static bool IsListOfLines(string name, IReadOnlyList<string> keys) =>
        name is "items" or "lines" || Letters.Key(name) is var list && Lines.Contains(list)
        || (!Letters.Key(name).StartsWith("refund", StringComparison.Ordinal)
            && keys.SelectMany(key => Of(Letters.Key(key))).Any(meaning => meaning.Field is Field.Quantity or Field.Sku or Field.Device));

    private static string[] Split(string words) => words.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Peels qualifiers off both ends until a known name is left.</summary>
    private static IEnumerable<Meaning> Find(string key, int peeled)
    {
        if (Known.Contains(key) || peeled == 3 || key.Length is < 3 or > 60)
        {
            return Known[key];
        }

        // "Tax 5%" and "MwSt 19" name the rate, and hold the amount.
        var bare = key.EndsWith("pct", StringComparison.Ordinal) ? key[..^3] : key;
        if (bare.Length > 0 && char.IsAsciiDigit(bare[^1]))
        {
            return Find(bare.TrimEnd("0123456789".ToCharArray()), peeled + 1).Where(meaning => meaning.Field.IsNumber())
                .Select(meaning => Qualified(meaning, Marks.None));
        }

        var found = new List<Meaning>();
        foreach (var (word, marks) in Qualifiers.Where(qualifier => qualifier.Word.Length < key.Length))
        {
            var rests = new[] { key.StartsWith(word, StringComparison.Ordinal)
                ? key[word.Length..]
                : null, key.EndsWith(word, StringComparison.Ordinal) ? key[..^word.Length] : null };
            found.AddRange(rests.OfType<string>().SelectMany(rest => Find(rest, peeled + 1))
                .Where(meaning => Takes(meaning.Field, word, marks)).Select(meaning => Qualified(meaning, marks)));
        }

        // In "Total incl. VAT" the tax is a qualifier, and in "Total tax" the total is.
        return found.Exists(meaning => meaning.Field == Field.Amount && meaning.Marks != Marks.None)
            ? found.Where(meaning => meaning.Field != Field.Tax)
            : found;
    }

    private static bool Takes(Field field, string word, Marks marks) => marks switch
    {
        Marks.Rate => field is Field.Discount or Field.Tax,
        Marks.None when word is "product" or "item" or "line" =>
            field is not (Field.Transaction or Field.Type or Field.Time or Field.OrderTotal),
        Marks.None => word != "total" || field.IsNumber(),
        Marks.Net when field == Field.Quantity => true,
        _ => field.IsNumber() && field != Field.Quantity,
    };

    private static Meaning Qualified(Meaning meaning, Marks marks) =>
        meaning with { Rank = meaning.Rank + QualifiedRank, Marks = meaning.Marks | marks };
}
