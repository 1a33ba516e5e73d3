using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

internal static class TradeRoutes
{
    private const int UsualReceipts = 100, MostReceipts = 100_000;

    private static readonly string Sales = SaleLine.Schema.Kind;

    public static void Map(IEndpointRouteBuilder api)
    {
        void Get(string path, string summary, Delegate answer) =>
            api.MapGet(path, answer).WithSummary(summary).Needs(Permission.Read, honoursStoreLimit: true);

        void GetTable(string name, string summary, Func<ITrade, Query, CancellationToken, ResultTable> answer) => Get(
            $"/trade/{name}",
            summary,
            async ([AsParameters] ScopeWords words, ITrade trade, QueryRunner runner, HttpContext http) =>
                TableResults.Of(
                await runner.RunAsync(Scope(http), (scope, cancel) =>
                    answer(trade, scope, cancel), http.RequestAborted), words.Format, name));

        Get("/trade/why", "What moved revenue, in words and as splits that add up exactly", WhyAsync);
        GetTable("stores", "The stores' league table", (trade, scope, cancel) => trade.Stores(scope, cancel));
        GetTable("products", "Every product, with its ABC class", (trade, scope, cancel) =>
            trade.Products(scope, cancel));
        GetTable("staff", "Each seller against their peers", (trade, scope, cancel) => trade.Staff(scope, cancel));
        GetTable("pace", "Revenue against the target to date", (trade, scope, cancel) => trade.Pace(scope, cancel));
        Get("/trade/fields", "The fields that any sale fills", (IFilledFields fields, CancellationToken cancel) =>
            fields.Names(cancel));
        Get("/receipts", "Transactions by number, time, amount or item, the newest first", FindReceiptsAsync);
        Get("/receipts/{receipt}", "A transaction's lines, payments and earlier versions", ReadReceiptAsync);
        Get("/targets", "The targets as they were stated", ListTargets);
        api.MapPut("/targets", SetTargets).WithSummary("Sets stores' targets for a day, week or month")
            .Needs(Permission.Admin);
    }

    /// <summary>
    /// With no period named it is the usual one, and it is compared unless the caller says otherwise.
    /// </summary>
    private static Query Scope(HttpContext http)
    {
        var scope = QueryRoutes.Asked(http, Sales);
        scope = scope is { From: null, To: null, Range: null } ? scope with { Range = "auto" } : scope;
        return http.Request.Query.ContainsKey("compare") ? scope : scope with { Compare = Baseline.Auto };
    }

    private static async Task<IResult> WhyAsync(
        [AsParameters] ScopeWords words, ITrade trade, QueryRunner runner, HttpContext http) =>
        await runner.RunAsync(Scope(http), trade.Why, http.RequestAborted) is { } why
            ? Results.Ok(why)
            : Results.NoContent();

    private static async Task<IResult> FindReceiptsAsync(
        [AsParameters] ScopeWords words, [AsParameters] ReceiptWords more, IReceipts receipts, QueryRunner runner,
            HttpContext http)
    {
        var scope = QueryRoutes.Asked(http, Sales);
        var search = scope.Top is null or <= MostReceipts
            ? ReceiptSearch.Parse(
                scope with { Top = scope.Top ?? UsualReceipts }, word => http.Request.Query[word].LastOrDefault())
            : throw new UsageException($"top is {scope.Top}. It must be from 1 to {MostReceipts}.");
        var found = await runner.RunAsync(scope, (_, cancel) => receipts.Find(search, cancel), http.RequestAborted);
        return TableResults.Of(found, words.Format, "receipts");
    }

    private static async Task<IReadOnlyList<ReceiptVersion>> ReadReceiptAsync(
        string receipt, IReceipts receipts, QueryRunner runner, HttpContext http)
    {
        var versions = await runner.RunAsync(
            Caller.Of(http).Limit(new Query(Sales)),
            (scope, cancel) => receipts.Read(new ReceiptSearch(scope) { Key = receipt }, cancel),
            http.RequestAborted);
        return versions.Count > 0
            ? versions
            : throw new NotFoundException("There is no such receipt. It may have been undone.");
    }

    private static IResult ListTargets(
        ITargets targets, HttpContext http, string? period, DateOnly? date, string? format)
    {
        var allowed = Caller.Of(http).Stores?.Select(store => NameKey.Of(SaleLine.Store, store)).ToHashSet();
        var rows = targets.All()
            .Where(target => allowed?.Contains(NameKey.Of(SaleLine.Store, target.Store)) ?? true)
            .Where(target => (period ?? target.Period) == target.Period && target.Days.Holds(date ?? target.Days.First))
            .OrderBy(target => target.Days.First)
            .Select(target => new object?[] { target.Store, DateSpan.Spell(target.Days.First, "yyyy-MM-dd"),
                target.Amount, target.Period });
        return TableResults.Of(new ResultTable(["store", "date", "target", "period"], [.. rows]), format, "targets");
    }

    private static IResult SetTargets(TypedTargets typed, ITargets targets, IChangeLog log, HttpContext http)
    {
        if (typed is not { Period: { } period, Date: { } date, Targets: { } amounts })
        {
            throw new UsageException(
                """Send them as {"period":"month","date":"2025-03-01","targets":{"Harbour":50000}}""");
        }

        targets.Set(period, date, amounts);
        log.Record(Caller.Of(http), "targets", $"Set {amounts.Count} for the {period} of {DateSpan.Spell(date)}");
        return Results.NoContent();
    }

    private sealed record TypedTargets(string? Period, DateOnly? Date, Dictionary<string, decimal?>? Targets);

    /// <summary>Names the parameters for the OpenAPI document; <see cref="ReceiptSearch.Parse"/> reads them.</summary>
    private sealed record ReceiptWords(
        string? Id, string? Item, string? Amount, string? Min, string? Max, string? Only, string? Top);
}
