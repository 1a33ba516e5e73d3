using static LiveInsight.Publishing.Chart;
using static LiveInsight.Publishing.Figure;

namespace LiveInsight.Publishing;

/// <summary>
/// The Kibana dashboards; <c>scripts/generate</c> writes <c>kibana/liveinsight.ndjson</c> from them. Tests hold each
/// panel to the rules: money is split by currency, a ratio is one of sums, and a distinct count is never added up.
/// </summary>
internal static class Dashboards
{
    private static readonly Figure Revenue = Sum("Revenue", "revenue");
    private static readonly Figure Units = Sum("Units", "units");
    private static readonly Figure Transactions = Sum("Transactions", "transactions");
    private static readonly Figure Basket = Ratio("Average transaction", "revenue", "transactions");
    private static readonly Figure ReturnRate = Share("Return rate", "returns", "transactions");
    private static readonly Figure AverageLine = Ratio("Average line", "revenue", "lines");
    private static readonly Figure Profit = Sum("Gross profit", "gross_profit");

    // Profit and cost add up to the net sales of the lines whose cost is known.
    private static readonly Figure Margin = Share("Margin", "gross_profit", "gross_profit", "cost");
    private static readonly Figure Visitors = Max("Visitors", "visitors");
    private static readonly Figure Alerts = Sum("Alerts", "alerts");
    private static readonly Figure Items = Sum("Items", "items");

    /// <summary>
    /// What the sales dashboard needs beyond the built-in views, so that each of its panels can be filtered by store.
    /// They cost time at every commit, and so exist only with Elasticsearch.
    /// </summary>
    public static IReadOnlyList<ViewDefinition> Views { get; } =
    [
        Daily(
            "store-products-daily", "Units by store, brand and product per day", "store,brand,product",
            "units,revenue,lines"),
        Daily(
            "store-slots-daily", "Sales by store and time slot per day", "store,time_slot",
            "revenue,transactions,lines"),
        Daily(
            "store-margins-daily", "Profit by store and category per day", "store,category",
            "gross_profit,cost,margin,lines"),
    ];

    public static IReadOnlyList<Dashboard> All { get; } =
    [
        new(
            "sales", "Sales",
            "Revenue, units and margin by store, category, product, brand, time slot and payment method.",
            "now-7d/d",
            new(Metric, 12, "Revenue", "store-hourly", Revenue) { By = ["currency"] },
            new(Metric, 12, "Transactions", "store-hourly", Transactions),
            new(Metric, 12, "Average transaction", "store-hourly", Basket) { By = ["currency"] },
            new(Metric, 12, "Units", "store-hourly", Units),
            new(Line, 32, "Revenue by store", "store-hourly", Revenue) { Every = "1h", By = ["store,currency"] },
            new(Donut, 16, "Payment methods", "store-payments-daily", Transactions) { By = ["payment"] },
            new(Bar, 16, "Revenue by category", "store-categories-daily", Revenue) { By = ["category,currency"] },
            new(Bar, 16, "Top 15 products", "store-products-daily", Units) { By = ["product"], Top = 15 },
            new(Bar, 16, "Top 15 brands", "store-products-daily", Revenue) { By = ["brand,currency"], Top = 15 },
            new(StackedArea, 24, "Units by category", "store-categories-daily", Units)
            {
                Every = "1d",
                By = ["category"],
            },
            new(Bar, 24, "Revenue by time slot", "store-slots-daily", Revenue) { By = ["time_slot,currency"] },
            new(Line, 24, "Margin", "store-margins-daily", Margin) { Every = "1d", By = ["currency"] },
            new(Table, 24, "Margin by category", "store-margins-daily", Profit, Margin) { By = ["category,currency"] },
            new(Heatmap, 48, "When each store is busy", "store-hourly", Transactions) { Every = "1h", By = ["store"] }),
        new(
            "ecommerce", "E-commerce KPIs",
            "Orders per minute, revenue, average transaction and return rate, overall and by country.",
            "now-3h",
            new(Metric, 12, "Orders", "kpis", Transactions),
            new(Metric, 12, "Revenue", "kpis", Revenue) { By = ["currency"] },
            new(Metric, 12, "Average transaction", "kpis", Basket) { By = ["currency"] },
            new(Metric, 12, "Return rate", "kpis", ReturnRate),
            new(StackedBar, 24, "Orders per minute", "kpis", Transactions with { IsPerMinute = true }) { Every = "1m" },
            new(Line, 24, "Revenue per minute", "kpis", Revenue with { IsPerMinute = true })
            {
                Every = "1m",
                By = ["currency"],
            },
            new(Line, 24, "Average transaction", "kpis", Basket) { Every = "15m", By = ["currency"] },
            new(Line, 24, "Return rate", "kpis", ReturnRate) { Every = "15m" },
            new(StackedBar, 24, "Orders by country", "kpis-by-country",
                Transactions) { Every = "15m", By = ["country"] },
            new(Table, 24, "Countries", "kpis-by-country", Transactions, Revenue, Basket, ReturnRate)
            {
                By = ["country,currency"],
            },
            new(CountryMap, 48, "Orders on the map", "kpis-by-country", Transactions) { By = ["country"] }),
        new(
            "stores", "Stores and departments", "Stores and their departments side by side.", "now-90d/d",
            new(Line, 48, "Daily revenue by store", "store-categories-daily",
                Revenue) { Every = "1d", By = ["store,currency"] },
            new(Table, 24, "Stores", "store-hourly", Revenue, Transactions, Basket, ReturnRate)
            {
                By = ["store,currency"],
            },
            new(Heatmap, 24, "Revenue by store and department", "store-categories-daily", Revenue)
            {
                By = ["store,currency", "category"],
            },
            new(Bar, 16, "Average line by store type, all time", "weekly-sales-by-store-type", AverageLine)
            {
                By = ["store_type,currency"],
            },
            new(Bar, 16, "Average line in holiday weeks, all time", "weekly-sales-by-holiday",
                AverageLine) { By = ["holiday,currency"] },
            new(
                Table, 16, "Top 25 departments, all time", "weekly-sales-by-department", Revenue,
                Max("Top line", "max_line"))
            {
                By = ["store,category,currency"],
                Top = 25,
            })
        {
            Timeless = ["weekly-sales-by-store-type", "weekly-sales-by-holiday", "weekly-sales-by-department"],
        },
        new(
            "mall", "Mall traffic",
            "People are counted once in each window. Where a step spans several windows, it shows the highest.",
            "now-2d/d",
            new(Metric, 16, "Visitors on the busiest day", "mall-traffic-daily", Visitors) { By = ["venue"] },
            new(Metric, 16, "Visits", "mall-traffic-hourly", Sum("Visits", "visits")) { By = ["venue"] },
            new(Metric, 16, "Peak occupancy", "mall-traffic-20m", Max("People", "peak_occupancy")) { By = ["venue"] },
            new(Line, 24, "Visitors per 20 minutes", "mall-traffic-20m", Visitors) { Every = "20m", By = ["venue"] },
            new(Line, 24, "Visitors by zone per 20 minutes", "zone-traffic-20m",
                Visitors) { Every = "20m", By = ["zone,venue"] },
            new(Heatmap, 24, "Crowding: peak occupancy by area", "area-traffic-30m", Max("People", "peak_occupancy"))
            {
                Every = "30m",
                By = ["area,venue"],
            },
            new(Heatmap, 24, "Moves from area to area", "area-flows-daily", Sum("Moves", "moves"))
            {
                By = ["from_area", "to_area"],
            },
            new(
                Table, 24, "Visits by their length", "area-dwell-daily", Sum("Visits", "visits"),
                Sum("Under 5 min", "visits_under_5m"),
                Sum("5 to 20 min", "visits_5_to_20m"), Sum("20 to 60 min", "visits_20_to_60m"),
                Sum("1 to 6 h", "visits_1_to_6h"),
                Sum("Longer", "visits_over_6h"))
            {
                By = ["area,venue"],
            },
            new(Bar, 24, "Top 10 paths", "top-paths-daily", Sum("Journeys", "journeys")) { By = ["path"], Top = 10 },
            new(PointMap, 48, "Visits by area on the map", "area-traffic-30m", Sum("Visits", "visits"))
            {
                By = ["area"],
            },
            new(
                Table, 48, "From passer-by to buyer, day by day", "conversion-daily", Visitors,
                Max("Passers-by", "passersby"),
                Max("Transactions", "transactions"), Max("Conversion", "conversion"), Max("Revenue", "revenue"),
                Max("Sales potential", "sales_potential"))
            {
                Every = "1d",
                By = ["store,currency"],
            }),
        new(
            "stock", "Stock and alerts",
            "What to reorder, and what needs attention. Stock and open alerts are as of now.", "now-7d/d",
            new(Metric, 16, "Out of stock", "stock-by-store", Items) { Where = "status: out" },
            new(Metric, 16, "To reorder", "stock-by-store", Items) { Where = "status: reorder" },
            new(Metric, 16, "Open alerts", "alerts-by-rule", Alerts) { Where = "NOT state: resolved" },
            new(
                Table, 32, "Reorder, the 100 emptiest", "stock-levels",
                Sum("On hand", "on_hand"), Max("Reorder level", "reorder_level"), Max("Days of cover", "days_of_cover"))
            {
                By = ["store,product,sku"],
                Where = "status: (out OR reorder)",
                SmallestFirst = true,
                Top = 100,
            },
            new(Bar, 16, "Items by store and status", "stock-by-store", Items) { By = ["store", "status"] },
            new(StackedBar, 32, "Alerts opened", "alert-log", Alerts) { Every = "1h", By = ["rule"] },
            new(Donut, 16, "Alerts by rule, all time", "alerts-by-rule", Alerts) { By = ["rule"] },
            new(Table, 48, "Alerts that are not resolved", "alert-log", Alerts)
            {
                By = ["severity", "rule", "message"],
                Where = "NOT state: resolved",
            })
        {
            Timeless = ["stock-by-store", "stock-levels", "alerts-by-rule"],
        },
        new(
            "system", "System heat",
            "Each node's load and temperatures beside the pipeline's figures. "
            + "A chart stays empty where there is no sensor.", "now-3h",
            PerNode("CPU, %", Average("CPU", "cpu_percent")),
            PerNode("Events a second", Average("Events", "events_per_second")),
            PerNode("CPU temperature, °C", Max("CPU", "cpu_celsius")),
            PerNode("GPU temperature, °C", Max("GPU", "gpu_celsius")),
            PerNode("Memory and disk, %", Max("Memory", "memory_percent"), Max("Disk", "disk_percent")),
            PerNode("Network, bytes a second", Average("Sent", "net_sent"), Average("Received", "net_received")),
            PerNode("Batch and commit time, ms", Average("Batch", "batch_ms"), Average("Commit", "sink_ms")),
            PerNode("Queue depth and Kafka lag", Max("Queue", "queue_depth"), Max("Lag", "kafka_lag")),
            PerNode("Publishing delay, s", Max("Delay", "publish_delay_seconds")),
            PerNode("Store and process size, bytes", Max("Store", "state_bytes"), Max("Process", "process_bytes"))),
        new(
            "forecasts", "Forecasts and segments", "The latest forecast, and what each customer segment buys.",
            "now-14d/d",
            new(Line, 24, "Revenue so far", "daily-revenue", Revenue)
            {
                Every = "1d",
                By = ["currency"],
                HasGaps = true,
            },
            new(Line, 24, "Forecast revenue by store", "forecast-store-revenue", Sum("Forecast", "forecast"))
            {
                Every = "1d",
                By = ["store,currency"],
                HasGaps = true,
            },
            new(
                Table, 24, "Forecast with its 80% interval", "forecast-store-revenue", Max("Forecast", "forecast"),
                Max("Low", "low"),
                Max("High", "high"))
            {
                Every = "1d",
                By = ["store,currency"],
            },
            new(Bar, 24, "Revenue by customer segment", "segment-sales", Revenue) { By = ["segment,currency"] })
        {
            To = "now+28d/d",
            Timeless = ["segment-sales"],
        },
    ];

    private static ViewDefinition Daily(string name, string description, string by, string measures) =>
        new(name, "sales", description) { By = by.Split(','), Window = Window.Day, Measures = measures.Split(',') };

    private static Panel PerNode(string title, params Figure[] figures) =>
        new(Line, 24, title, "host-by-minute", figures) { Every = "1m", By = ["node"] };
}
