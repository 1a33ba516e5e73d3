using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>Evens out the ways in which one word gets written.</summary>
internal static class Letters
{
    /// <summary>
    /// The letters of the Nordic languages, Polish, Turkish, Russian and Vietnamese that names keep, and keys do not.
    /// </summary>
    private static readonly Dictionary<char, char> Plain = new (char Plain, string Accented)[]
    {
        ('a', "ăảạằắẳẵặầấẩẫậæ"), ('e', "ẻẽẹềếểễệ"), ('i', "ıİỉĩị"), ('o', "øơỏọồốổỗộờớởỡợ"), ('u', "ưủũụừứửữự"),
            ('y', "ỳỷỹỵ"),
        ('d', "đð"), ('g', "ğ"), ('l', "ł"), ('z', "ż"), ('е', "ё"), ('и', "й"),
    }.SelectMany(letters => letters.Accented.Select(letter => (letter, letters.Plain))).ToDictionary();

    /// <summary>Lower-case letters and digits only, without accents: <c>Qté vendue</c> is <c>qtevendue</c>.</summary>
    public static string Key(ReadOnlySpan<char> text)
    {
        var key = new StringBuilder();
        foreach (var written in text[..Math.Min(text.Length, 200)])
        {
            var letter = char.ToLowerInvariant(NameText.Narrow(written));
            _ = letter switch
            {
                '%' => key.Append("pct"),
                '#' or '№' => key.Append("no"),
                'º' or '°' => key.Append('o'),
                'ß' => key.Append("ss"),
                _ when char.IsAsciiLetterOrDigit(letter) => key.Append(letter),
                _ when char.IsLetterOrDigit(letter) =>
                    key.Append(Plain.GetValueOrDefault(letter, NameText.WithoutAccent(letter))),
                _ => key,
            };
        }

        return key.ToString();
    }
}
