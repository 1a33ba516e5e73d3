namespace LiveInsight.Sales;

internal static class BuiltInViews
{
    private const string Takings = "revenue,units,lines,transactions,returns";
    private const string Units = "units,revenue,lines,transactions";
    private const string Payments = "transactions,revenue,lines";
    private const string Kpis = "transactions,revenue,avg_transaction,return_rate,returns,lines";
    private const string WeeklySales = "revenue,avg_line,max_line,lines";

    public static readonly IReadOnlyList<ViewDefinition> All =
    [
        View("revenue-by-store", "Revenue by store", "store", null, Takings),
        View("revenue-by-category", "Revenue by category", "category", null, Takings),
        View("revenue-by-store-slot", "Revenue by store and time slot", "store,time_slot", null, Takings),
        View("store-weekly", "Revenue by store per week", "store", Window.Week, Takings),
        View("store-monthly", "Revenue by store per month", "store", Window.Month, Takings),
        View("units-by-product", "Units by product", "product", null, Units),
        View("transactions-by-payment", "Transactions by payment method", "payment", null, Payments),

        View("kpis", "Orders, revenue, average transaction and return rate per minute", "", Window.Minute, Kpis),
        View("kpis-by-country", "The same per minute and country", "country", Window.Minute, Kpis),

        View("weekly-sales-by-store", "Total, average and top line of a weekly report, by store", "store", null,
            WeeklySales),
        View("weekly-sales-by-department", "The same by store and department", "store,category", null, WeeklySales),
        View("weekly-sales-by-store-type", "The same by store type", "store_type", null, WeeklySales),
        View("weekly-sales-by-holiday", "The same for holiday and ordinary weeks", "holiday", null, WeeklySales),

        View("products", "Units and revenue by product, brand and category", "product,brand,category", null, Units),
        View("products-hourly", "The same per hour", "product,brand,category", Window.Hour, Units),
        View("segment-products", "Units and revenue by customer segment and product", "segment,product", null, Units),

        View("categories-15m", "Units by category per 15 minutes", "category", Window.Parse("15m"), Units),
        View("payments-15m", "Transactions by payment method per 15 minutes", "payment", Window.Parse("15m"), Payments),
        View("daily-revenue", "Revenue per day, and its growth on the day before", "", Window.Day, Takings + ",growth"),

        View("store-hourly", "Sales by store per hour", "store", Window.Hour, Takings),
        View("store-categories-daily", "Sales by store and category per day", "store,category", Window.Day, Takings),
        View("store-payments-daily", "Sales by store and payment method per day", "store,payment", Window.Day, Takings),
        View("store-countries-daily", "Sales by store and country per day", "store,country", Window.Day, Takings),
    ];

    /// <summary>
    /// With these, most cards of the sales page read no history when it is narrowed to a store or a country.
    /// </summary>
    public static readonly IReadOnlyList<ViewDefinition> Unlisted =
    [
        View("", "", "store,country", Window.Hour, Takings),
        View("", "", "store,country,category", Window.Day, Takings),
        View("", "", "store,country,payment", Window.Day, Takings),
        View("", "", "store,country,product", null, Units),
    ];

    /// <summary>Every comparison starts from the days on which anything was sold, over all time.</summary>
    public static readonly IReadOnlyList<ViewDefinition> Small = [View("", "", "", Window.Day, Takings)];

    private static ViewDefinition View(string name, string description, string by, Window? window, string measures) =>
        new(name, SalesFacts.Dataset, description)
        {
            By = by.Split(',', StringSplitOptions.RemoveEmptyEntries),
            Window = window,
            Measures = measures.Split(','),
        };
}
