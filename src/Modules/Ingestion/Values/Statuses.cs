namespace LiveInsight.Ingestion;

internal enum SaleStatus
{
    Counted,
    NotCounted,

    /// <summary>Paid back in full. It counts only where the refund has a row of its own.</summary>
    Refunded,
}

/// <summary>
/// The settings under <c>statuses</c>, and the rules <c>counted</c> and <c>not_counted</c> of a reading.
/// </summary>
internal sealed class StatusSettings
{
    public List<string> Counted { get; set; } = [];

    public List<string> NotCounted { get; set; } = [];
}

/// <summary>Which statuses of an order count as a sale. A word that is in neither list is never guessed at.</summary>
/// <param name="extensions">They come before the built-in lists, and an earlier one before a later.</param>
internal sealed class Statuses(params IReadOnlyList<StatusSettings> extensions)
{
    private const int MostRemembered = 1_000;

    private static readonly string[] CancelledStems = ["void", "cancel", "annul", "anul", "storn"];

    private readonly Dictionary<string, SaleStatus?> remembered = [];

    /// <summary>The column asks a question, as <c>is_void</c> does, and its cells say yes or no.</summary>
    public static bool IsFlag(string columnKey) =>
        CancelledStems.Any(stem => columnKey.Contains(stem, StringComparison.Ordinal))
        || (Vocabulary.Read(columnKey) is var name && name.As(Field.Refunded) is not null
            && name.As(Field.Status) is null);

    /// <summary>The word says that a sale was taken back, whatever column it stands in.</summary>
    public static bool IsCancelled(ReadOnlySpan<char> cell) =>
        cell.Length is >= 2 and <= 24
            && (Words.Is(Topic.CellCancelled, cell) || (Words.Is(Topic.CellRefunded, cell) && cell[^1] == 'd'));

    /// <summary>In a flag, yes leaves a row out. So does a time, as in a column such as "Cancelled at".</summary>
    public SaleStatus? Of(ReadOnlySpan<char> cell, bool isFlag) => !isFlag ? Of(cell) : Words.FlagOf(cell) switch
    {
        true => SaleStatus.NotCounted,
        false => SaleStatus.Counted,
        null => TimeParser.Parse(cell) is { HasDate: true } ? SaleStatus.NotCounted : Of(cell),
    };

    /// <summary>What the user, a layout or the settings say of a word; null if nothing.</summary>
    public SaleStatus? Stated(ReadOnlySpan<char> cell)
    {
        foreach (var extension in extensions.Where(extension =>
            extension.Counted.Count + extension.NotCounted.Count > 0))
        {
            var key = Letters.Key(cell);
            if (extension.Counted.Exists(word => Letters.Key(word) == key))
            {
                return SaleStatus.Counted;
            }

            if (extension.NotCounted.Exists(word => Letters.Key(word) == key))
            {
                return SaleStatus.NotCounted;
            }
        }

        return null;
    }

    /// <summary>Null for a word that is not known. For one thread at a time.</summary>
    public SaleStatus? Of(ReadOnlySpan<char> cell)
    {
        if (!remembered.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var status))
        {
            status = Words.IsBlankValue(cell) ? SaleStatus.Counted : Stated(cell) ?? Find(cell.ToString());
            if (remembered.Count < MostRemembered)
            {
                remembered[cell.ToString()] = status;
            }
        }

        return status;
    }

    private static SaleStatus? BuiltIn(string word)
    {
        var isDenied = word.Split([' ', '_', '-'], 2) is [var not, var rest] && Words.Is(Topic.CellNot, not)
            && (Words.Is(Topic.CellRefunded, rest) || Words.Is(Topic.CellCancelled, rest));
        if (isDenied || Words.Is(Topic.CellCounted, word))
        {
            return SaleStatus.Counted;
        }

        if (Words.Is(Topic.CellVoid, word) || Words.Is(Topic.CellCancelled, word)
            || CancelledStems.Any(stem => Letters.Key(word).StartsWith(stem, StringComparison.Ordinal)))
        {
            return SaleStatus.NotCounted;
        }

        return Words.Is(Topic.CellRefunded, word) ? SaleStatus.Refunded : null;
    }

    private static SaleStatus? Find(string cell)
    {
        // WooCommerce's database has its statuses as wc-completed and so on.
        var whole = BuiltIn(cell)
            ?? (cell.StartsWith("wc", StringComparison.OrdinalIgnoreCase) ? BuiltIn(cell[2..]) : null);

        // In "Shipped - Returned to seller", the last step is the status.
        return whole ?? (cell.Split(" - ") is [_, .., var last] ? BuiltIn(last) ?? BuiltIn(last.Split(' ')[0]) : null);
    }
}
