using System.Text;
using System.Text.RegularExpressions;

namespace LiveInsight.Core;

/// <summary>
/// Evens out the ways in which one name gets written. The program carries no Unicode tables, so accents are listed
/// here.
/// </summary>
internal static partial class NameText
{
    private static readonly (char Mark, string Plain, string Accented)[] Accents =
    [
        ('\u0300', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
        ('\u0301', "aeiouycnszAEIOUYCNSZ", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ"),
        ('\u0302', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
        ('\u0303', "anoANO", "ãñõÃÑÕ"),
        ('\u0308', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
        ('\u030A', "auAU", "åůÅŮ"),
        ('\u030C', "cenrszCENRSZ", "čěňřšžČĚŇŘŠŽ"),
        ('\u0327', "csCS", "çşÇŞ"),
        ('\u0328', "aeAE", "ąęĄĘ"),
    ];

    /// <summary>The ASCII twin of a full-width character, a typographic minus or an unusual space.</summary>
    public static char Narrow(char letter) => letter switch
    {
        < '\u00A0' => letter,
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
        '\u2212' or '\u2013' => '-',
        '\u2019' => '\'',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    /// <summary>
    /// A name with joined accents, ordinary spaces, letters and apostrophes, and no control characters.
    /// </summary>
    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> name)
    {
        if (!name.ContainsAnyExceptInRange(' ', '~'))
        {
            return name;
        }

        var clean = new StringBuilder(name.Length);
        foreach (var letter in name.Contains('\u001B') ? ColourCodes().Replace(name.ToString(), "") : name)
        {
            if (char.IsWhiteSpace(letter))
            {
                clean.Append(clean.Length > 0 && clean[^1] == ' ' && letter != ' ' ? "" : " ");
            }
            else if (letter is >= '\u0300' and <= '\u0328' && clean.Length > 0 && Join(clean[^1], letter) is { } joined)
            {
                clean[^1] = joined;
            }
            else if (!char.IsControl(letter) && letter is not ('\uFEFF' or '\u200B'))
            {
                clean.Append(char.IsAsciiLetterOrDigit(Narrow(letter)) || letter is '\u2019' or '\u2013'
                    ? Narrow(letter)
                    : letter);
            }
        }

        return clean.ToString();
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCodes();

    private static char? Join(char letter, char mark)
    {
        var (_, plain, accented) = Array.Find(Accents, accent => accent.Mark == mark);
        return plain?.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index ? accented[index] : null;
    }

    public static char WithoutAccent(char letter)
    {
        foreach (var (_, plain, accented) in Accents)
        {
            if (accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index)
            {
                return plain[index];
            }
        }

        return letter;
    }
}
