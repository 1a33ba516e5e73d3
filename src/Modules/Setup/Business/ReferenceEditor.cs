using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Setup;

/// <summary>What the owner says of stores, products and customers, kept as reference tables of their own.</summary>
internal sealed class ReferenceEditor(IReferenceData reference, IChangeLog log)
{
    private const string Source = "settings";
    private const int MostRows = 20_000;
    private const int LongestCell = 300;

    private static readonly string[] LineKinds = ["goods", "shipping", "gift card", "fee"];

    private static readonly Dictionary<string, Subject> Subjects = new()
    {
        ["stores"] = new(ReferenceKind.Stores, "Store", [SaleLine.Store],
            ["time_zone", "opens", "closes", "opened", "closed", "same_as"]),
        ["products"] = new(ReferenceKind.Products, "Product", [SaleLine.Sku, SaleLine.Product], ["kind", "same_as"]),
        ["customers"] = new(ReferenceKind.Customers, "Customer", [SaleLine.Customer], ["walk_in"]),
    };

    private readonly Lock editing = new();

    public List<Dictionary<string, string>> Rows(string name) => RowsOf(SubjectOf(name));

    /// <summary>Sets the given cells of each row, and keeps its others. A blank clears a cell.</summary>
    public void Save(string name, IReadOnlyList<Dictionary<string, string?>?> edits, Caller caller)
    {
        var subject = SubjectOf(name);
        lock (editing)
        {
            var rows = RowsOf(subject);
            var changes = edits.Count <= MostRows - rows.Count
                ? edits.Select(edit => Apply(subject, rows, edit ?? [])).ToList()
                : throw new UsageException(
                    $"At most {MostRows} rows are kept here. Load more as a file of reference data.");
            rows.RemoveAll(row => !subject.Cells.Any(row.ContainsKey));
            rows.ForEach(row => CheckMerge(subject, rows, row));

            string[] columns = [.. subject.Keys.Select(key => key.Name), .. subject.Cells];
            reference.Replace(new ReferenceTable(
                subject.Kind, Source, columns,
                [.. rows.Select(row => columns.Select(row.GetValueOrDefault).ToArray())]));
            foreach (var (title, detail) in changes.Where(change => change.Detail.Length > 0))
            {
                log.Record(caller, title, detail);
            }
        }
    }

    private static Subject SubjectOf(string name) =>
        Subjects.GetValueOrDefault(name) ?? throw new NotFoundException(Nearest.Unknown("table", name, Subjects.Keys));

    private static (string Title, string Detail) Apply(
        Subject subject, List<Dictionary<string, string>> rows, Dictionary<string, string?> edit)
    {
        var key = Array.Find(subject.Keys, column => !string.IsNullOrWhiteSpace(edit.GetValueOrDefault(column.Name)))
            ?? throw new UsageException(
                $"Each row needs a {string.Join(" or a ", subject.Keys.Select(column => column.Name))}.");
        var id = Checked(key.Name, edit[key.Name]!.Trim());
        var row = Find(rows, key, id);
        if (row is null)
        {
            rows.Add(row = new Dictionary<string, string> { [key.Name] = id });
        }

        var before = JsonSerializer.SerializeToNode(row);
        foreach (var (cell, text) in edit.Where(cell => cell.Key != key.Name))
        {
            if (!subject.Cells.Contains(cell))
            {
                throw new UsageException(Nearest.Unknown("column", cell, subject.Cells));
            }

            row.Remove(cell);
            if (!string.IsNullOrWhiteSpace(text))
            {
                row[cell] = Checked(cell, text.Trim());
            }
        }

        if (row.TryGetValue("closed", out var closed)
            && string.CompareOrdinal(closed, row.GetValueOrDefault("opened")) < 0)
        {
            throw new UsageException($"{id} cannot close before it opened. Correct one of the two dates.");
        }

        // A customer's id is personal, and the list of changes is never erased.
        var title = key == SaleLine.Customer ? "A customer id" : $"{subject.Title} {id}";
        return (title, ChangeLog.Difference(before, JsonSerializer.SerializeToNode(row)));
    }

    private static string Checked(string cell, string text)
    {
        var invariant = CultureInfo.InvariantCulture;
        var wanted = cell switch
        {
            _ when text.Length > LongestCell || text.Any(char.IsControl) =>
                $"one line of at most {LongestCell} characters",
            "opens" or "closes" when !TimeOnly.TryParseExact(text, "H:mm", invariant, DateTimeStyles.None, out _) =>
                "a time such as 09:30",
            "opened" or "closed" when !DateOnly.TryParseExact(
                text, "yyyy-MM-dd", invariant, DateTimeStyles.None, out _) =>
                "a date such as 2025-03-01",
            "kind" when !LineKinds.Contains(text) => $"one of {string.Join(", ", LineKinds)}",
            "walk_in" when text is not ("true" or "false") => "true or false",
            _ => null,
        };
        return wanted is not null ? throw new UsageException($"{cell} must be {wanted}.")
            : cell == "time_zone" ? Zone.Parse(text).Id
            : text;
    }

    /// <summary>A chain of merges would make the result depend on their order, and a circle would have none.</summary>
    private static void CheckMerge(
        Subject subject, List<Dictionary<string, string>> rows, Dictionary<string, string> row)
    {
        var key = subject.Keys.First(column => row.ContainsKey(column.Name));
        if (row.GetValueOrDefault("same_as") is { } target
            && Find(rows, key, target)?.GetValueOrDefault("same_as") is { } further)
        {
            throw new UsageException(NameKey.Of(key, target) == NameKey.Of(key, row[key.Name])
                ? $"{target} is the same name, as letter case does not count. Choose another."
                : $"{target} is itself merged into {further}. Merge {row[key.Name]} into that, "
                + "or separate them first.");
        }
    }

    private static Dictionary<string, string>? Find(List<Dictionary<string, string>> rows, Column key, string id) =>
        rows.Find(row => NameKey.Of(key, row.GetValueOrDefault(key.Name)) == NameKey.Of(key, id));

    private List<Dictionary<string, string>> RowsOf(Subject subject) =>
    [
        .. reference.Current.Tables
            .Where(table => table.Kind == subject.Kind && table.Source == Source)
            .SelectMany(table => table.Rows.Select(cells => table.Columns.Zip(cells)
                .Where(cell => cell.Second is not null)
                .ToDictionary(cell => cell.First, cell => cell.Second!))),
    ];

    private sealed record Subject(ReferenceKind Kind, string Title, Column[] Keys, string[] Cells);
}
