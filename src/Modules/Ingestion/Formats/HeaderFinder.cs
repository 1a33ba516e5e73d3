namespace LiveInsight.Ingestion;

/// <param name="Index">Among the rows that were searched: of the header, or of the row before the data when there is no
/// header.</param>
/// <param name="Known">How many of its names mean something.</param>
internal sealed record FoundHeader(Header Header, int Index, int Known);

/// <summary>Finds the header among a table's first rows, below any titles.</summary>
/// <param name="isNamed">Whether the user or a layout names a column with this key.</param>
internal sealed class HeaderFinder(Func<string, bool> isNamed)
{
    public const int RowsSearched = 60;

    private const int FewestDays = 2;
    private const int FewestDaysAmongNames = 6;

    public int KnownNames(Row row) =>
        row.ToArray().Where(cell => cell.Length is > 0 and < 80).Select(cell => Letters.Key(cell)).Distinct()
        .Count(key => Vocabulary.Knows(key) || isNamed(key));

    /// <summary>Names that mean something, and no dates or numbers.</summary>
    public bool IsHeader(Row row) => !HasValues(row) && KnownNames(row) >= 2;

    public FoundHeader? Find(IReadOnlyList<Row> rows, bool favoursPoint)
    {
        var (best, known) = (-1, 1);
        for (var index = 0; index < rows.Count; index++)
        {
            if (rows[index].Width < 2)
            {
                continue;
            }

            if (known < 4 && index + 1 < rows.Count && IsHeaderOfDays(rows[index], rows[index + 1]))
            {
                return new FoundHeader(HeaderOf(rows[index], favoursPoint), index, 4);
            }

            if (!HasValues(rows[index]))
            {
                (best, known) = KnownNames(rows[index]) is var count && count > known ? (index, count) : (best, known);
            }
            else if (known >= 4 && rows[index].Width >= 4)
            {
                break;
            }
        }

        if (best < 0)
        {
            // Nothing is recognised, so go by shape: the table starts at the first row that is as wide as most.
            var usual = rows.Where(row => row.Width > 1).CountBy(row => row.Width)
                .OrderBy(width => (width.Value, width.Key))
                .LastOrDefault().Key;
            best = usual == 0 ? -1 : Enumerable.Range(0, rows.Count).First(index => rows[index].Width >= usual);
            if (best < 0 || HasValues(rows[best]))
            {
                return best < 0 ? null
                    : new FoundHeader(
                    Header.Numbered(rows.Skip(best).CountBy(row => row.Count).MaxBy(count => count.Value).Key,
                        favoursPoint), -1, 0);
            }
        }

        return new FoundHeader(HeaderOf(rows[best], favoursPoint), best, known);
    }

    /// <summary>Blank and repeated names are told apart by their column's number.</summary>
    public static Header HeaderOf(Row row, bool favoursPoint)
    {
        var seen = new HashSet<string>();
        var names = row.ToArray()[..row.Width].Select(name => NameText.Clean(name).Trim().ToString())
            .Select((name, column) => name.Length == 0 ? $"{column + 1}" : seen.Add(name)
            ? name : $"{name} ({column + 1})");
        return new Header([.. names]) { FavoursPoint = favoursPoint };
    }

    /// <summary>
    /// The columns that are headed by dates, if they are the last ones but for totals, or many. Otherwise none.
    /// </summary>
    public static int[] DateColumns(IReadOnlyList<string> names)
    {
        int[] dates = [.. Enumerable.Range(1, Math.Max(0, names.Count - 1)).Reverse()
            .SkipWhile(column => names[column].Length == 0 || Words.MentionsTotal(names[column]))
            .TakeWhile(column => IsDate(names[column]))
            .Reverse()];
        return dates.Length >= FewestDays ? dates : DatesAmongNames(names);
    }

    /// <summary>Several dates side by side, with names on either hand and no number among those.</summary>
    private static int[] DatesAmongNames(IReadOnlyList<string> names)
    {
        int[] dates = [.. Enumerable.Range(0, names.Count).Where(column => IsDate(names[column]))];
        return dates.Length >= FewestDaysAmongNames && dates[^1] - dates[0] == dates.Length - 1
            && !names.Any(name => NumberText.Parse(name) is not null)
            ? dates
            : [];
    }

    private static bool IsDate(string name) =>
        name.Any(char.IsAsciiDigit) && TimeParser.Parse(name) is { HasDate: true, IsNumber: false };

    private static bool IsHeaderOfDays(Row row, Row below) => DateColumns(row.ToArray()) is { Length: > 0 } days
        && days.All(day => Words.IsBlankValue(below[day]) || NumberText.Parse(below[day]) is not null)
        && days.Any(day => !Words.IsBlankValue(below[day]));

    /// <summary>A header may have a number or two among many names, such as a year.</summary>
    private static bool HasValues(Row row)
    {
        var values = 0;
        for (var column = 0; column < row.Count; column++)
        {
            var cell = row[column];

            // R03 is a code, and not three rand.
            values += cell.ContainsAnyInRange('0', '9') && cell is not [>= 'A' and <= 'Z', '0', >= '0' and <= '9', ..]
                && (NumberText.Parse(cell) is not null || TimeParser.Parse(cell) is not null) ? 1 : 0;
        }

        return values > row.Width / 12;
    }
}
