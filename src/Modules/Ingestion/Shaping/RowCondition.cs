namespace LiveInsight.Ingestion;

/// <summary>Holds for a row in which each of some columns has one of that column's words.</summary>
internal sealed class RowCondition
{
    private readonly (int Column, string[] Words)[] tests;

    private RowCondition(IEnumerable<(int Column, List<string> Words)> tests) =>
        this.tests = [.. tests.Select(test => (test.Column, test.Words.Select(Normal).ToArray()))];

    public int FirstColumn => tests[0].Column;

    /// <param name="isLenient">A column that the header lacks is left out of its condition. Otherwise that condition
    /// is.</param>
    public static RowCondition[] Bind(List<Dictionary<string, List<string>>> conditions, Func<string, int> find,
        bool isLenient = false) =>
    [
        .. conditions.Select(condition => condition.Select(test => (Column: find(test.Key), Words: test.Value))
        .ToList())
            .Where(tests => isLenient
            ? tests.Exists(test => test.Column >= 0) : tests.TrueForAll(test => test.Column >= 0))
            .Select(tests => new RowCondition(tests.Where(test => test.Column >= 0))),
    ];

    public bool Holds(Row row)
    {
        foreach (var (column, words) in tests)
        {
            if (!HasOne(row[column], words))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The first cell that meets it or, if some cell does not, that one; as in <c>'Type' is 'Payout'</c>.
    /// </summary>
    public string Describe(Row row)
    {
        var column = tests.FirstOrDefault(test => !HasOne(row[test.Column], test.Words), tests[0]).Column;
        return $"'{Words.Shown(row.Header.Names[column])}' is '{Words.Shown(row[column])}'";
    }

    private static string Normal(string word) => word is ['<', .., '>'] ? word
        : (word.StartsWith('*') ? "*" : "") + Letters.Key(word) + (word.EndsWith('*') ? "*" : "");

    private static bool HasOne(ReadOnlySpan<char> cell, string[] words)
    {
        var key = Letters.Key(cell);
        foreach (var word in words)
        {
            var matches = word switch
            {
                "<blank>" => Words.IsBlankValue(cell),
                "<filled>" => !Words.IsBlankValue(cell),
                "<positive>" => NumberText.Parse(cell)?.Value > 0,
                "<negative>" => NumberText.Parse(cell)?.Value < 0,
                "<true>" => Words.FlagOf(cell) == true,
                [.. var start, '*'] => key.StartsWith(start, StringComparison.Ordinal),
                ['*', .. var end] => key.EndsWith(end, StringComparison.Ordinal),
                _ => key == word,
            };
            if (matches)
            {
                return true;
            }
        }

        return false;
    }
}
