using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>Evens out the ways in which one word gets written.</summary>
internal static class Letters
{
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
                _ when char.IsLetterOrDigit(letter) => key.Append(char.IsAscii(letter) ? letter : NameText.WithoutAccent(letter)),
                _ => key,
            };
        }

        return key.ToString();
    }
}
