using System.Diagnostics;

namespace LiveInsight.Bench;

/// <summary>
/// The requests of a page about sales as it opens on the last seven days against last year: first its scope, and then
/// every card, six at a time as in a browser.
/// </summary>
/// <param name="Where">The page's filter, such as <c>&amp;where=store=Harbour</c>.</param>
/// <param name="Cards">In them <c>{words}</c> stands for the period, the comparison and the filter.</param>
internal sealed record TradePage(string Name, string Where, string[] Cards)
{
    private const string Query = "query/sales?{words}";

    private const string Headline = Query + "&by=currency&measures=revenue,orders,avg_order,units,returned_value,"
        + "return_value_rate,gross_profit,margin,cost_coverage";

    private const string Stores = Query + "&by=store&measures=revenue&order=revenue";

    private static readonly ParallelOptions Connections = new() { MaxDegreeOfParallelism = 6 };

    private static readonly string[] OfSalesAndStore =
    [
        Headline,
        "trade/why?{words}&by=store",
        Query + "&window=day&measures=revenue",
        "comparison/sales?{words}&window=day&compare=none",
        "trade/pace?{filter}&range=month-to-date&compare=last-year",
        Query + "&where=kind=goods&by=product&measures=revenue,units&order=revenue&top=8",
        Query + "&by=category&measures=revenue&order=revenue",
        Query + "&measures=revenue,discount,returned_value,tax,net_sales,cost,gross_profit,cost_coverage,"
            + "tips,shipping,fees",
        Query + "&by=payment&measures=revenue&order=revenue",
        Query + "&by=weekday,hour&measures=revenue&compare=none",
    ];

    public static TradePage Sales() => new("sales", "",
    [
        .. OfSalesAndStore,
        Stores,
        "query/sales?{filter}&window=1m&measures=orders,revenue,avg_order,return_rate&from={hour}",
        "forecast/today?{filter}",
    ]);

    public static TradePage Store(string store) =>
        new("store", $"&where=store={Uri.EscapeDataString(store)}", OfSalesAndStore);

    public static TradePage Product(string product)
    {
        var name = Uri.EscapeDataString(product);
        return new("product", $"&where=product={name}",
        [
            Headline,
            "query/sales?{filter}&range=all&window=week&measures=revenue,units",
            "comparison/sales?{filter}&range=all&window=week",
            Stores,
            $"query/stock?by=store,status&measures=on_hand,days_of_cover&where=product={name}",
            $"forecast?measure=units&window=week&horizon=4&where=product={name}",
            $"recommendations?sku={name}&top=6",
        ]);
    }

    /// <summary>Gives the milliseconds until its last card is there, and those of each request.</summary>
    public async Task<(double Whole, (string Request, double Ms)[] Requests)> OpenAsync(ServerProcess server)
    {
        string[] scope =
        [
            $"comparison/sales?range=auto&compare=auto{Where}", "trade/fields",
            "query/sales?by=currency&measures=lines",
        ];
        var clock = Stopwatch.StartNew();
        (string, double)[] requests = [.. await AskAsync(server, scope), .. await AskAsync(server, Cards)];
        return (clock.Elapsed.TotalMilliseconds, requests);
    }

    private async Task<(string, double)[]> AskAsync(ServerProcess server, string[] requests)
    {
        var timings = new (string, double)[requests.Length];
        await Parallel.ForAsync(0, requests.Length, Connections, async (index, cancel) =>
        {
            var clock = Stopwatch.StartNew();
            await server.Http.GetByteArrayAsync($"/api/v1/{Filled(requests[index])}", cancel);
            timings[index] = (requests[index], clock.Elapsed.TotalMilliseconds);
        });
        return timings;
    }

    /// <summary>A card's own <c>compare</c> comes later in the address, and so stands.</summary>
    private string Filled(string request)
    {
        var now = DateTime.UtcNow;
        var period = FormattableString.Invariant($"from={now.AddDays(-6):yyyy-MM-dd}&to={now.AddDays(1):yyyy-MM-dd}");
        var lastHour = FormattableString.Invariant($"{now.AddHours(-1):yyyy-MM-dd'T'HH:mm}Z");
        return request
            .Replace("{words}", $"{period}&compare=last-year&{{filter}}", StringComparison.Ordinal)
            .Replace("{filter}", $"where=currency=EUR{Where}", StringComparison.Ordinal)
            .Replace("{hour}", lastHour, StringComparison.Ordinal);
    }
}
