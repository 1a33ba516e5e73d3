namespace LiveInsight.Mall;

internal static class MallViews
{
    private const string People =
        "visitors,passersby,visits,devices,readings,capture_rate,avg_dwell_seconds,peak_occupancy";
    private const string Daily = People + ",returning_visitors,new_visitors,random_mac_share";
    private const string Dwell =
        "visits,avg_dwell_seconds,visits_under_5m,visits_5_to_20m,visits_20_to_60m,visits_1_to_6h,visits_over_6h";

    private static readonly string[] Datasets =
        [TrafficDataset.Dataset, ConversionDataset.Dataset, FlowsDataset.Dataset, PathsDataset.Dataset];

    public static readonly IReadOnlyList<ViewDefinition> All =
    [
        Traffic("mall-traffic-20m", "Foot traffic of each venue per 20 minutes", "venue", "20m", People),
        Traffic("mall-traffic-hourly", "The same per hour", "venue", "1h", People),
        Traffic("mall-traffic-daily", "The same per day, with new and returning visitors", "venue", "day", Daily),
        Traffic("zone-traffic-20m", "Foot traffic of each zone per 20 minutes", "venue,zone", "20m", People),
        Traffic("zone-traffic-hourly", "The same per hour", "venue,zone", "1h", People),
        Traffic("zone-traffic-daily", "The same per day", "venue,zone", "day", Daily),
        Traffic("area-traffic-30m", "Proximity traffic of each area per 30 minutes", "venue,zone,area", "30m", People),
        Traffic("area-traffic-daily", "The same per day", "venue,zone,area", "day", Daily),
        Traffic("area-dwell-daily", "Each area's visits by their length, per day", "venue,area", "day", Dwell),
        View("conversion-hourly", ConversionDataset.Dataset,
            "Each store's visitors, buyers and sales potential per hour", "store", "1h"),
        View("conversion-daily", ConversionDataset.Dataset, "The same per day", "store", "day"),
        View("area-flows-daily", FlowsDataset.Dataset, "Moves between areas per day", "venue,from_area,to_area", "day"),
        View("top-paths-daily", PathsDataset.Dataset, "Journeys by path per day, the most common first", "venue,path",
            "day"),
    ];

    /// <summary>Tells that sightings or counts have changed every dataset, and gives the revision.</summary>
    public static long Announce(IStoreWriter store) => Datasets.Max(store.Announce);

    private static ViewDefinition Traffic(string name, string description, string by, string window, string measures) =>
        View(name, TrafficDataset.Dataset, description, by, window) with { Measures = measures.Split(',') };

    private static ViewDefinition View(string name, string dataset, string description, string by, string window) =>
        new(name, dataset, description) { By = by.Split(','), Window = Window.Parse(window) };
}
