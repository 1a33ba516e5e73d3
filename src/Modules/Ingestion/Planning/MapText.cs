using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>
/// The right side of a map: a sum such as <c>Net + Tax</c>, each part of which may be <c>Subtotal or Total</c>, the
/// first filled cell.
/// </summary>
internal static partial class MapText
{
    private const string Or = " or ";

    public static string[] Parts(string text) => text.Split([" + ", " - "], StringSplitOptions.TrimEntries);

    public static string[] Fallbacks(string part) => part.Split(Or, StringSplitOptions.TrimEntries);

    /// <summary>The columns of which the table must have one, as <c>a|b</c>.</summary>
    public static string Leading(string text) => string.Join('|', Fallbacks(Parts(text)[0]));

    public static string WithNames(string text, Func<string, string> rename) =>
        text is ['-', '(', .. var negated, ')'] ? $"-({WithNames(negated, rename)})"
        : string.Concat(Operator().Split(text).Select((piece, index) => index % 2 == 0 ? rename(piece) : piece));

    [GeneratedRegex(@"( \+ | - | or )")]
    private static partial Regex Operator();
}
