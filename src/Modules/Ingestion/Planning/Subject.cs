namespace LiveInsight.Ingestion;

/// <summary>Tells what a table is about from the fields that it seems to have.</summary>
internal static class Subject
{
    private static readonly HashSet<string> FeatureNames =
        Words.Set("temperature fuelprice cpi unemployment markdown1 rainfall precipitation");

    public static Holds Of(Plan plan, Candidates columns, Evidence evidence, ReadOptions options)
    {
        if (options.Kind is { } kind)
        {
            return Enum.GetValues<Holds>().First(holds => holds.Schema() == kind);
        }

        var isSold = columns.HasAny(Field.Amount, Field.OrderTotal) || (columns.Has(Field.Quantity) && columns.Has(Field.UnitPrice));
        var isItem = columns.HasAny(Field.Sku, Field.Product);
        var isTimed = columns.HasAny(Field.Time, Field.Date) && !plan.Constants.ContainsKey(Field.Time);
        if (plan.Has(Field.Device) || (columns.Has(Field.Device) && !isSold && !columns.Has(Field.UnitPrice) && !isItem))
        {
            return options.IsReference ? throw NotReference() : Holds.Sightings;
        }

        // A sale may report the stock that is left. A stock list may have a price and a value, but then no quantity beside its count.
        var isValued = columns.Has(Field.UnitPrice) && !columns.Has(Field.Quantity) && !plan.IsPlain;
        var reportsStock = columns.Has(Field.Transaction)
            || (isSold && !isValued && (columns.HasAny(Field.Time, Field.Date) || !evidence.IsWhole));
        var isTransfer = columns.Has(Field.ToStore) && columns.HasAny(Field.Quantity, Field.Transferred);
        if (isItem && (isTransfer || (columns.HasAny(Fields.OfStock) && !reportsStock)))
        {
            return Holds.Stock;
        }

        if (isItem && isTimed && IsPromotions(columns, evidence, options))
        {
            return Holds.Promotions;
        }

        if (!options.IsReference)
        {
            return isSold || !evidence.IsWhole || columns.HasAny(Field.Quantity, Field.Transaction) ? Holds.Sales
                : Reference(plan, columns, evidence, isTimed) ?? Holds.Sales;
        }

        return isTimed && isSold && (isItem || plan.Layout is not null || columns.Has(Field.Transaction)) ? throw NotReference()
            : isItem ? columns.Has(Field.Quantity) ? Holds.Stock : Holds.Products
            : columns.Has(Field.Customer) ? Holds.Customers
            : !columns.Has(Field.Store) ? throw NotReference()
            : isTimed ? Holds.Features
            : Holds.Stores;
    }

    /// <summary>Sales may flag their promotions too, but they have a quantity, a total, a receipt or a time of day.</summary>
    private static bool IsPromotions(Candidates columns, Evidence evidence, ReadOptions options)
    {
        static bool IsDate(string cell) => !cell.Contains(':', StringComparison.Ordinal) || cell.Contains("00:00:00", StringComparison.Ordinal);

        var isSales = columns.HasAny(Field.Quantity, Field.Amount, Field.OrderTotal, Field.Transaction, Field.Payment, Field.Customer);
        return evidence.IsWhole && columns.Has(Field.Promotion) && !isSales
            && (options.IsReference || columns.For(Field.Time).All(time => evidence.Mostly(time.Column, IsDate)));
    }

    /// <summary>A table that nobody named as reference data must leave no doubt that it is.</summary>
    private static Holds? Reference(Plan plan, Candidates columns, Evidence evidence, bool isTimed)
    {
        bool IsKey(Field field) => (plan.Sources.GetValueOrDefault(field) ?? columns.For(field).FirstOrDefault()) is { } source
            && evidence.Values(source.Column) is var values && values.Distinct().Count() * 10 >= values.Count * 9;

        if (isTimed)
        {
            return columns.Has(Field.Store) && !columns.HasAny(Field.UnitPrice, Field.Sku, Field.Product)
                && (columns.Has(Field.Holiday) || plan.Header.Keys.Any(FeatureNames.Contains)) ? Holds.Features : null;
        }

        if (columns.HasAny(Field.Sku, Field.Product))
        {
            return (IsKey(Field.Sku) && columns.HasAny(Field.Product, Field.Category, Field.Brand))
                || (IsKey(Field.Product) && columns.HasAny(Field.Category, Field.Brand))
                || ((IsKey(Field.Sku) || IsKey(Field.Product)) && columns.HasAny(Fields.OfSupply))
                ? Holds.Products
                : null;
        }

        return columns.Has(Field.UnitPrice) ? null
            : IsKey(Field.Customer) && columns.HasAny(Field.Segment, Field.Loyalty, Field.City, Field.Country) ? Holds.Customers
            : IsKey(Field.Store)
                && columns.HasAny(Field.StoreType, Field.Size, Field.City, Field.Country, Field.TimeZone, Field.Currency) ? Holds.Stores
            : null;
    }

    private static UnrecognisedException NotReference() => new(
        "It is not reference data. That is a table of stores, of features by store and date, of products, of customers, of promotions "
        + "or of stock, with a column for the store, sku, product or customer. To load events from it, name it without --reference.");
}
