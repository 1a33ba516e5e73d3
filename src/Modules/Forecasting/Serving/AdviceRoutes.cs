using LiveInsight.Forecasting.Customers;
using LiveInsight.Forecasting.Forecasts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Forecasting.Serving;

internal static class AdviceRoutes
{
    // Every sale changes what these are learnt from, and none changes them much.
    private static readonly TimeSpan ModelStaleness = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan DemandStaleness = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan SegmentStaleness = TimeSpan.FromSeconds(30);

    public static void Map(IEndpointRouteBuilder api)
    {
        void Get(string path, Delegate answer, string summary, bool honoursStoreLimit = false) =>
            api.MapGet(path, answer)
                .WithSummary(summary)
                .Produces<Dictionary<string, object?>[]>()
                .Needs(Permission.Read, honoursStoreLimit);

        Get("/forecast", ForecastAsync, "A forecast with 80% intervals, or its backtest", honoursStoreLimit: true);
        Get("/forecast/today", TodayAsync, "Today's revenue against its expected band, and the projected close",
            honoursStoreLimit: true);
        Get("/forecast/reorder", ReorderAsync, "Each item's expected stock-out date and a suggested order",
            honoursStoreLimit: true);
        Get("/stock/reorder", ToOrderAsync, "The same, for the items that need an order", honoursStoreLimit: true);
        Get("/stock/purchase-order", PurchaseOrderAsync, "What to order, by supplier", honoursStoreLimit: true);
        Get("/forecast/fresh", FreshAsync, "How much of each product to make for the next trading day",
            honoursStoreLimit: true);
        Get("/forecast/promotions", PromotionsAsync, "What each past promotion added", honoursStoreLimit: true);
        Get("/recommendations", RecommendAsync, "What to offer a customer, or what is bought with an item");
        Get("/segments", SegmentsAsync, "What each customer segment buys");
        Get("/segments/retention", Retention, "Repeat rate and retention by the month of first purchase");
        Get("/segments/customers", MembersAsync, "The customer ids of a segment");
    }

    private static IReadOnlyList<Filter> Filters(HttpContext http, string[]? where) =>
        Caller.Of(http).Limit(new Query("sales") { Where = Query.ParseFilters(where ?? []) }).Where;

    private static async Task<IResult> ForecastAsync(
        HttpContext http, string? by, string? measure, string? window, int? horizon,
        [FromQuery(Name = "as_of")] string? asOf,
        string[]? where, bool? backtest, string? format)
    {
        var request = new ForecastRequest
        {
            By = AdviceRequest.ParseNames(by),
            Measure = measure,
            Window = window is null ? null : Window.Parse(window),
            Horizon = horizon,
            AsOf = AdviceRequest.ParseAsOf(asOf),
            Where = Filters(http, where),
        };
        var answer = await Service<IForecasts>(http).ForecastAsync(request, http.RequestAborted);
        return backtest == true
            ? TableResults.Of(answer.Backtest, format, "backtest")
            : TableResults.Of(answer.Rows, format, "forecast");
    }

    private static async Task<IResult> TodayAsync(HttpContext http, string[]? where, string? format) =>
        TableResults.Of(
            await Service<Today>(http).ReadAsync(Filters(http, where), http.RequestAborted), format, "today");

    private static Task<IResult> ReorderAsync([AsParameters] ReorderQuery query, string? order)
    {
        var list = order switch
        {
            null or "urgency" => ReorderList.Everything,
            "daily_units" => ReorderList.BestSellers,
            _ => throw new UsageException(Nearest.Unknown("order", order, ["urgency", "daily_units"])),
        };
        return query.AnswerAsync(list, "reorder-advice");
    }

    private static Task<IResult> ToOrderAsync([AsParameters] ReorderQuery query) =>
        query.AnswerAsync(ReorderList.ToOrder, "reorder");

    private static Task<IResult> PurchaseOrderAsync([AsParameters] ReorderQuery query) =>
        query.AnswerAsync(ReorderList.PurchaseOrder, "purchase-order");

    private static Task<IResult> FreshAsync([AsParameters] ReorderQuery query) =>
        query.AnswerAsync(ReorderList.Fresh, "to-make");

    private static async Task<IResult> PromotionsAsync(
        HttpContext http, [FromQuery(Name = "as_of")] string? asOf, string[]? where, int? top, string? format)
    {
        var request = new ForecastRequest { AsOf = AdviceRequest.ParseAsOf(asOf), Where = Filters(http, where) };
        var table = await Service<IForecasts>(http).PromotionsAsync(request, http.RequestAborted);
        return TableResults.Of(First(table, top), format, "promotions");
    }

    private static int? Checked(int? top) =>
        top is null or > 0 ? top : throw new UsageException($"top is {top}. Give a whole number from 1.");

    private static ResultTable First(ResultTable table, int? top) =>
        Checked(top) is { } most ? table with { Rows = [.. table.Rows.Take(most)] } : table;

    private static IResult Retention(HttpContext http, string? format) =>
        TableResults.Of(Service<Segments>(http).Retention(http.RequestAborted), format, "retention");

    private static async Task<IResult> RecommendAsync(
        HttpContext http, string? customer, bool? all, string? sku, bool? backtest,
        [FromQuery(Name = "new_only")] bool? newOnly,
        int? top, string? region, [FromQuery(Name = "as_of")] string? asOf, string? format)
    {
        var request = new RecommendRequest
        {
            Customer = customer,
            All = all == true,
            Sku = sku,
            Backtest = backtest == true,
            NewOnly = newOnly == true,
            Top = top,
            Region = region,
            AsOf = AdviceRequest.ParseAsOf(asOf),
            Staleness = asOf is null ? ModelStaleness : TimeSpan.Zero,
        };
        return TableResults.Of(
            await Service<IRecommendations>(http).RecommendAsync(request, http.RequestAborted), format,
            "recommendations");
    }

    private static async Task<IResult> SegmentsAsync(
        HttpContext http, string? by, string? segment, int? top, string? format) =>
        TableResults.Of(
            await Service<Segments>(http)
                .SalesAsync(AdviceRequest.ParseNames(by), segment, top, SegmentStaleness, http.RequestAborted),
            format,
            "segments");

    private static async Task<IResult> MembersAsync(HttpContext http, string segment, string? format) =>
        TableResults.Of(
            await Service<Segments>(http).CustomersAsync(segment, http.RequestAborted), format, "customers");

    private static T Service<T>(HttpContext http) => (T)http.RequestServices.GetService(typeof(T))!;

    private sealed record ReorderQuery(
        HttpContext Http,
        [FromQuery(Name = "lead_days")] double? LeadDays,
        [FromQuery(Name = "service_level")] double? ServiceLevel,
        [FromQuery(Name = "as_of")] string? AsOf,
        [FromQuery(Name = "store")] string? Store,
        [FromQuery(Name = "where")] string[]? Where,
        [FromQuery(Name = "top")] int? Top,
        [FromQuery(Name = "format")] string? Format)
    {
        public async Task<IResult> AnswerAsync(ReorderList list, string fileName)
        {
            var request = new ReorderRequest(LeadDays, ServiceLevel)
            {
                List = list,
                Top = Checked(Top),
                AsOf = AdviceRequest.ParseAsOf(AsOf),
                Where = Filters(Http, Store is null ? Where : [.. Where ?? [], $"store={Store}"]),
                Staleness = DemandStaleness,
            };
            var table = await Service<IForecasts>(Http).ReorderAsync(request, Http.RequestAborted);
            return TableResults.Of(First(table, Top), Format, fileName);
        }
    }
}
