using static LiveInsight.Publishing.Chart;
using static LiveInsight.Publishing.Figure;

namespace LiveInsight.Publishing;

/// <summary>
/// The Kibana dashboards; <c>scripts/generate-kibana</c> writes <c>kibana/liveinsight.ndjson</c> from them. Tests hold each panel to the rules:
/// money is split by currency, a ratio is one of sums, and a distinct count is never added up.
/// </summary>
internal static class Dashboards
{
    private static readonly Figure Revenue = Sum("Revenue", "revenue");
    private static readonly Figure Units = Sum("Units", "units");
    private static readonly Figure Transactions = Sum("Transactions", "transactions");
    private static readonly Figure Basket = Ratio("Average transaction", "revenue", "transactions");
    private static readonly Figure ReturnRate = Share("Return rate", "returns", "transactions");
    private static readonly Figure AverageLine = Ratio("Average line", "revenue", "lines");

    public static IReadOnlyList<Dashboard> All { get; } =
    [
        new(
            "sales", "Sales", "Revenue and units by store, category, product and payment method.", "now-7d/d",
            new(Metric, 12, "Revenue", "store-hourly", Revenue) { By = ["currency"] },
            new(Metric, 12, "Transactions", "store-hourly", Transactions),
            new(Metric, 12, "Average transaction", "store-hourly", Basket) { By = ["currency"] },
            new(Metric, 12, "Units", "store-hourly", Units),
            new(Line, 32, "Revenue by store", "store-hourly", Revenue) { Every = "1h", By = ["store,currency"] },
            new(Donut, 16, "Payment methods", "payments-15m", Transactions) { By = ["payment"] },
            new(Bar, 24, "Revenue by category", "categories-15m", Revenue) { By = ["category,currency"] },
            new(Bar, 24, "Best-selling products", "products-hourly", Units) { By = ["product"] },
            new(StackedArea, 24, "Units by category", "categories-15m", Units) { Every = "1h", By = ["category"] },
            new(Heatmap, 24, "When each store is busy", "store-hourly", Transactions) { Every = "1h", By = ["store"], Top = 20 }),
        new(
            "kpis", "E-commerce KPIs", "Orders per minute, revenue, average transaction and return rate, overall and by country.", "now-3h",
            new(Metric, 12, "Orders", "kpis", Transactions),
            new(Metric, 12, "Revenue", "kpis", Revenue) { By = ["currency"] },
            new(Metric, 12, "Average transaction", "kpis", Basket) { By = ["currency"] },
            new(Metric, 12, "Return rate", "kpis", ReturnRate),
            new(StackedBar, 24, "Orders per minute", "kpis", Transactions) { Every = "1m" },
            new(Line, 24, "Revenue per minute", "kpis", Revenue) { Every = "1m", By = ["currency"] },
            new(Line, 24, "Average transaction", "kpis", Basket) { Every = "15m", By = ["currency"] },
            new(Line, 24, "Return rate", "kpis", ReturnRate) { Every = "15m" },
            new(StackedBar, 24, "Orders by country", "kpis-by-country", Transactions) { Every = "15m", By = ["country"] },
            new(Table, 24, "Countries", "kpis-by-country", Transactions, Revenue, Basket, ReturnRate) { By = ["country", "currency"], Top = 50 }),
        new(
            "stores", "Stores and departments", "Stores and their departments side by side.", "now-90d/d",
            new(Line, 48, "Daily revenue by store", "store-categories-daily", Revenue) { Every = "1d", By = ["store,currency"] },
            new(Table, 24, "Stores", "store-hourly", Revenue, Transactions, Basket, ReturnRate) { By = ["store", "currency"], Top = 100 },
            new(Heatmap, 24, "Revenue by store and department", "store-categories-daily", Revenue) { By = ["store,currency", "category"], Top = 20 },
            new(Bar, 16, "Average line by store type, all time", "weekly-sales-by-store-type", AverageLine) { By = ["store_type,currency"] },
            new(Bar, 16, "Average line in holiday weeks, all time", "weekly-sales-by-holiday", AverageLine) { By = ["holiday,currency"] },
            new(Table, 16, "Top departments, all time", "weekly-sales-by-department", Revenue, Max("Top line", "max_line"))
            {
                By = ["store,category,currency"],
                Top = 25,
            })
        {
            Timeless = ["weekly-sales-by-store-type", "weekly-sales-by-holiday", "weekly-sales-by-department"],
        },
    ];
}
