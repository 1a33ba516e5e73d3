using System.Globalization;

namespace LiveInsight.Health;

/// <summary>
/// Reads the small text files of <c>/proc</c> and <c>/sys</c>. Any of them may be absent, or fail when read.
/// </summary>
internal static class KernelFiles
{
    public static string? Text(params ReadOnlySpan<string> path)
    {
        try
        {
            var file = Path.Combine(path);
            return File.Exists(file) ? File.ReadAllText(file).Trim() : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static double? Number(string? text) =>
        double.TryParse(
            text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out var number)
            ? number
            : null;

    /// <summary>Each line's words, split at blanks and colons.</summary>
    public static List<string[]> Table(params ReadOnlySpan<string> path) =>
        [.. (Text(path) ?? "").Split('\n')
            .Select(line => line.Split([' ', '\t', ':'], StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>The number after a name, in a table of such pairs.</summary>
    public static double? Value(this List<string[]> table, string name) =>
        Number(table.Find(words => words.Length > 1 && words[0] == name)?[1]);

    public static IEnumerable<string> Entries(string folder, string pattern)
    {
        try
        {
            return Directory.Exists(folder)
                ? Directory.GetFileSystemEntries(folder, pattern).Order(StringComparer.Ordinal)
                : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
