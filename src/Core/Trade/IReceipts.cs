using System.Globalization;

namespace LiveInsight.Core;

/// <summary>Single transactions.</summary>
internal interface IReceipts
{
    /// <summary>One row for each, the newest first.</summary>
    ResultTable Find(ReceiptSearch search, CancellationToken cancel);

    /// <summary>Every version of each that is found: the current one, then the earlier ones from the newest.</summary>
    IReadOnlyList<ReceiptVersion> Read(ReceiptSearch search, CancellationToken cancel);

    /// <summary>seller, store and voids: the transactions that were cancelled after they had counted.</summary>
    ResultTable VoidsBySeller(Query scope, CancellationToken cancel);
}

/// <param name="Scope">Its bounds, top and filters count. A receipt passes the filters when one of its lines
/// does.</param>
internal sealed record ReceiptSearch(Query Scope)
{
    public static readonly string[] Kinds = ["refunds", "discounts", "voids"];

    /// <summary>The <c>receipt</c> of a row that was found earlier.</summary>
    public string? Key { get; init; }

    /// <summary>The receipt or order number. Tills reuse them, so it may find several.</summary>
    public string? Id { get; init; }

    /// <summary>A whole number of a receipt, or part of an item's name or code.</summary>
    public string? Text { get; init; }

    public decimal? Least { get; init; }

    public decimal? Most { get; init; }

    /// <summary>One of <see cref="Kinds"/>.</summary>
    public string? Only { get; init; }

    /// <summary>Reads the words of the command line or of a URL.</summary>
    public static ReceiptSearch Parse(Query scope, Func<string, string?> word)
    {
        string? Text(string name) => word(name)?.Trim() is { Length: > 0 } text ? text : null;
        decimal? Amount(string name) => Text(name) is not { } text ? null
            : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
                && Exact.TryFrom(amount, out _)
                ? amount
                : throw new UsageException($"{name} '{text}' is not an amount. Write it as 12.50.");

        return new ReceiptSearch(scope)
        {
            Id = Text("id"),
            Text = Text("item"),
            Least = Amount("amount") ?? Amount("min"),
            Most = Amount("amount") ?? Amount("max"),
            Only = Text("only") is var only && (only is null || Kinds.Contains(only))
                ? only
                : throw new UsageException(Nearest.Unknown("kind of receipt", only, Kinds)),
        };
    }
}

/// <param name="State">current, replaced or void.</param>
/// <param name="Head">One row, as <see cref="IReceipts.Find"/> gives it.</param>
/// <param name="ReplacedAt">When a later version took its place.</param>
internal sealed record ReceiptVersion(
    string State, ResultTable Head, ResultTable Lines, ResultTable Payments, DateTimeOffset? ReplacedAt = null);
