using System.Globalization;

namespace LiveInsight.Core;

/// <summary>Forecasts and what follows from them. The same data always gives the same answer.</summary>
internal interface IForecasts
{
    Task<ForecastAnswer> ForecastAsync(ForecastRequest request, CancellationToken cancel);

    /// <summary>What each past promotion added, the latest first. Only the request's filters and date count.</summary>
    Task<ResultTable> PromotionsAsync(ForecastRequest request, CancellationToken cancel);

    /// <summary>When each counted item runs out and how much to order, the most urgent first.</summary>
    Task<ResultTable> ReorderAsync(ReorderRequest request, CancellationToken cancel);
}

internal interface IRecommendations
{
    Task<ResultTable> RecommendAsync(RecommendRequest request, CancellationToken cancel);
}

internal interface ISegments
{
    /// <summary>Each segment's customers, revenue and units.</summary>
    /// <param name="by">Any of product, brand and category.</param>
    /// <param name="segment">Null for all.</param>
    Task<ResultTable> SalesAsync(IReadOnlyList<string> by, string? segment, int? top, CancellationToken cancel);

    Task<ResultTable> CustomersAsync(string segment, CancellationToken cancel);

    /// <summary>
    /// By the month of their first purchase: how many customers came back, and the share that bought in each later
    /// month.
    /// </summary>
    ResultTable Retention(CancellationToken cancel);
}

/// <param name="Backtest">
/// Each method's errors on the latest finished windows; no rows when history is too short for any.
/// </param>
internal sealed record ForecastAnswer(ResultTable Rows, ResultTable Backtest);

internal abstract record AdviceRequest
{
    /// <summary>Uses only what happened before this local date. Null starts where the sales end.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>How long ago an answer may have been worked out, though sales have come since.</summary>
    public TimeSpan Staleness { get; init; }

    public static DateOnly? ParseAsOf(string? text) => string.IsNullOrEmpty(text) ? null
        : DateOnly.TryParseExact(
            text.Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && date.Year is > 1970 and < 9000 ? date
        : throw new UsageException($"as-of '{text}' is not a date after 1970. Write it as 2025-03-01.");

    public static string[] ParseNames(string? list) =>
        [.. (list ?? "").ToLowerInvariant()
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct()];
}

internal sealed record ForecastRequest : AdviceRequest
{
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>Null is revenue.</summary>
    public string? Measure { get; init; }

    /// <summary>Null is a day.</summary>
    public Window? Window { get; init; }

    public int? Horizon { get; init; }

    public IReadOnlyList<Filter> Where { get; init; } = [];
}

internal enum ReorderList
{
    /// <summary>Every counted item.</summary>
    Everything,

    /// <summary>The same rows, the fastest sellers first.</summary>
    BestSellers,

    /// <summary>The same rows, where there is something to order.</summary>
    ToOrder,

    /// <summary>Those items by supplier, with the columns that a supplier needs.</summary>
    PurchaseOrder,

    /// <summary>How much of each product to make for the next trading day. It needs no stock.</summary>
    Fresh,
}

/// <summary>What is left null comes from the settings.</summary>
internal sealed record ReorderRequest(double? LeadDays = null, double? ServiceLevel = null) : AdviceRequest
{
    public ReorderList List { get; init; }

    /// <summary>How many of the first rows are wanted; null for all.</summary>
    public int? Top { get; init; }

    public IReadOnlyList<Filter> Where { get; init; } = [];
}

/// <summary>Names exactly one of a customer, all of them, an item and the backtest.</summary>
internal sealed record RecommendRequest : AdviceRequest
{
    public string? Customer { get; init; }

    public bool All { get; init; }

    public string? Sku { get; init; }

    public bool Backtest { get; init; }

    public bool NewOnly { get; init; }

    public int? Top { get; init; }

    /// <summary>The country, city or store of a customer who has bought nothing yet.</summary>
    public string? Region { get; init; }
}
