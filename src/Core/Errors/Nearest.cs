namespace LiveInsight.Core;

/// <summary>Finds the valid name that a mistyped one was meant to be.</summary>
internal static class Nearest
{
    private const int LongestCompared = 64;

    /// <summary>" Did you mean 'x'?", or nothing when no name is near.</summary>
    public static string Hint(string typed, IEnumerable<string> valid) =>
        Find(typed, valid) is { } name ? $" Did you mean '{name}'?" : "";

    /// <summary>"Unknown <paramref name="what"/> 'x'.", with the nearest name, or else all of them.</summary>
    public static string Unknown(string what, string typed, IEnumerable<string> valid)
    {
        var names = valid.ToList();
        return $"Unknown {what} '{typed}'."
            + (Hint(typed, names) is { Length: > 0 } hint ? hint : $" Choose from: {string.Join(", ", names)}.");
    }

    public static string? Find(string typed, IEnumerable<string> valid)
    {
        var wanted = typed[..Math.Min(typed.Length, LongestCompared)].ToLowerInvariant();
        return valid
            .Select(name => (Name: name, Distance: Distance(wanted, name.ToLowerInvariant())))
            .Where(match => match.Distance <= Math.Max(2, wanted.Length / 3)
                || (wanted.Length >= 3 && match.Name.Contains(wanted, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>Edits between two words, where swapping two neighbours is one edit.</summary>
    private static int Distance(string left, string right)
    {
        var edits = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var best = Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                var swapped = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                edits[i, j] = swapped ? Math.Min(best, edits[i - 2, j - 2] + 1) : best;
            }
        }

        return edits[left.Length, right.Length];
    }
}
