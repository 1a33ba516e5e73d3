using LiveInsight.Forecasting.Models;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>Reads the sales before a day as a panel of series, with their promotions and stock-outs.</summary>
internal sealed class PanelReader(SalesHistory history, StockOuts stockOuts, IReferenceData reference)
{
    private const int DaysPerRead = 182;
    private const int MostRowsPerRead = 3_000_000;
    private const int MostFeatures = 12;

    /// <summary>Changes with the stock that a request's panel depends on.</summary>
    public long StockVersion(ForecastRequest request, CancellationToken cancel) =>
        ItemSales.Suits(request) ? stockOuts.Version(history.Today, cancel) : 0;

    /// <summary>
    /// The series are labelled by the request's dimensions and then, if that is not one of them, by currency.
    /// </summary>
    public (PanelBuilder Builder, Panel Panel, ItemSales? Items) Read(
        ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var cadence = Cadence.Of(request.Window!) with { Window = request.Window!.On(reference.Current.Calendar) };
        var query = QueryOf(request, cadence);

        // Wrong names are refused before anything is said about the data.
        history.Between(query, asOf, asOf, cancel);

        var earliest = cadence.StartOf(Math.Max(31, asOf - SalesHistory.MostDays));
        var days = history.TradingDays(request.Where, earliest, asOf, cancel);
        if (days.Count == 0)
        {
            throw new TooLittleHistoryException(
                $"There is no finished {cadence.Window} of sales in the three years before {Figure.Date(asOf)}. "
                + "Load more history, or check the as-of date and the filters.");
        }

        var (periods, end) = Frame(request, cadence, new Place(SalesHistory.LinesOf(days), asOf), asOf);
        var stores = days.Select(entry => NameKey.Of(SaleLine.Store, entry.Store)).ToHashSet();
        var features = new FeatureReference(reference.Current, stores, periods, MostFeatures);
        var placeOf = Places(request, days, RecentSales(request, query, days, asOf, cancel), features, asOf);
        var calendar = PromotionCalendar.Of(reference.Current);
        var items = ItemSales.Suits(request)
            ? new ItemSales(request, periods, calendar, OtherNames(asOf, cancel))
            : null;

        var builder = new PanelBuilder(periods, end);
        var dimensions = request.By.Union(["currency"]).ToList();
        for (long from = periods.Start(0), to; from < asOf; from = to)
        {
            to = Math.Min(asOf, cadence.StartOf(from + DaysPerRead));
            var table = history.Between(query, from, to, cancel);
            var (columns, measure) = (dimensions.ConvertAll(table.IndexOf), table.IndexOf(request.Measure!));
            var (units, revenue) = (table.IndexOf("units"), table.IndexOf("revenue"));
            foreach (var row in table.Rows)
            {
                string?[] labels = [.. columns.Select(column => column < 0 ? null : (string?)row[column])];
                var day = SalesHistory.DayOf(row[0]);
                builder.Add(labels, placeOf(labels), day, Number(row[measure]));
                items?.Add(labels, day, Number(row[units]), Number(row[revenue]));
            }
        }

        if (items is null)
        {
            var groups = GroupPromotions.Read(history, request, periods, calendar, cancel);
            return (builder, builder.Build(features.Holidays, labels => groups?.Of(labels)), null);
        }

        var panel = builder.Build(features.Holidays, items.PromotionsOf);
        stockOuts.LeaveOut(panel, items, stores, request.AsOf, cancel);
        return (builder, panel, items);
    }

    private static double Number(object? cell) => (double)((decimal?)cell ?? 0);

    private static Query QueryOf(ForecastRequest request, Cadence cadence)
    {
        var isGoodsOnly = request.By.Intersect(["sku", "product"]).Any()
            && request.Where.All(filter => filter.Dimension != "kind");
        return new Query("sales")
        {
            By = request.By,
            Where = isGoodsOnly ? [.. request.Where, new Filter("kind", [LineKinds.Goods])] : request.Where,
            Window = cadence.Window,
            Measures = ItemSales.Suits(request) ? ["units", "revenue"] : [request.Measure!],
            MaxRows = MostRowsPerRead,
        };
    }

    /// <summary>
    /// Leaves out a first window that the data only covers a part of, and, with no date asked for, a last one that is
    /// as good as over.
    /// </summary>
    private static (Periods Periods, long AsOf) Frame(ForecastRequest request, Cadence cadence, Place all, long asOf)
    {
        var (first, origin) = (cadence.StartOf(all.FirstDay), cadence.StartOf(asOf));
        if (all.Weeks(first, all.FirstDay) > 0.1 * all.Weeks(first, cadence.After(first)))
        {
            first = cadence.After(first);
        }

        if (request.AsOf is null && origin < asOf && all.Weeks(asOf, cadence.After(origin)) == 0)
        {
            asOf = origin = cadence.After(origin);
        }

        return (new Periods(cadence, Math.Min(first, origin), origin, request.Horizon!.Value), asOf);
    }

    /// <summary>Each store's latest days, from which a part of a week or month is scaled to the whole.</summary>
    private ILookup<string, (long Day, double Value)> RecentSales(
        ForecastRequest request, Query query, List<TradingDay> days, long asOf, CancellationToken cancel)
    {
        var first = Math.Max(0, days.Max(entry => entry.Day) + 1 - DaysPerRead);
        var table = request.Window == Window.Day
            ? null
            : history.Between(query with { By = ["store"], Window = Window.Day }, first, asOf, cancel);
        return (table?.Rows ?? []).ToLookup(
            row => (string?)row[1] ?? "",
            row => (SalesHistory.DayOf(row[0]), Number(table!.Cell(row, request.Measure!))),
            StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Gives a series' place by its labels: its own store, or all of them together.</summary>
    private Func<string?[], Place> Places(
        ForecastRequest request, List<TradingDay> days, ILookup<string, (long Day, double Value)> recent,
        FeatureReference features, long asOf)
    {
        Place PlaceOf(IEnumerable<TradingDay> traded, IEnumerable<(long, double)> sold)
        {
            var keys = traded.Select(entry => NameKey.Of(SaleLine.Store, entry.Store)).ToHashSet();
            return new Place(SalesHistory.LinesOf(traded), asOf, sold)
            {
                Features = features.Of(keys),
                Holidays = history.HolidaysOf(keys, asOf),
            };
        }

        var everywhere = PlaceOf(days, recent.SelectMany(sold => sold));
        var storeLabel = request.By.ToList().IndexOf("store");
        if (storeLabel < 0)
        {
            return _ => everywhere;
        }

        var byName = StringComparer.OrdinalIgnoreCase;
        var stores = days.GroupBy(entry => entry.Store, byName)
            .ToDictionary(traded => traded.Key, traded => PlaceOf(traded, recent[traded.Key]), byName);
        return labels => stores.GetValueOrDefault(labels[storeLabel] ?? "", everywhere);
    }

    /// <summary>Promotions and stock may name by its sku what is forecast by product, or the other way round.</summary>
    private Lazy<ILookup<long, long>> OtherNames(long asOf, CancellationToken cancel) => new(() =>
    {
        var query = new Query("sales") { By = ["sku", "product"], Measures = ["lines"], MaxRows = MostRowsPerRead };
        return history.Between(query, Math.Max(0, asOf - SalesHistory.MostDays), asOf, cancel).Rows
            .Select(row => (
                Sku: NameKey.Of(SaleLine.Sku, (string?)row[0]), Product: NameKey.Of(SaleLine.Product, (string?)row[1])))
            .SelectMany(pair => new[] { (Key: pair.Sku, Other: pair.Product), (Key: pair.Product, Other: pair.Sku) })
            .ToLookup(pair => pair.Key, pair => pair.Other);
    });
}
