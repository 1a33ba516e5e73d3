using System.Text;

namespace LiveInsight.Storage;

internal static class StoredText
{
    /// <summary>
    /// Replaces what a database refuses in text, NUL and half a surrogate pair, so that one odd name cannot fail a
    /// whole batch.
    /// </summary>
    public static string Of(string text) =>
        text.Contains('\0', StringComparison.Ordinal) || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD')
            : text;
}
