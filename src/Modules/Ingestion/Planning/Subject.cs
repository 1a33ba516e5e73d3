namespace LiveInsight.Ingestion;

/// <summary>
/// Tells what a table is about from the fields that it seems to have. The first kind that fits is taken.
/// </summary>
internal sealed class Subject(Plan plan, Candidates columns, Evidence evidence)
{
    private bool HasTotal => columns.HasAny(Field.Amount, Field.OrderTotal);

    private bool HasMoneyTaken => HasTotal || (columns.Has(Field.Quantity) && columns.Has(Field.UnitPrice));

    private bool HasItem => columns.HasAny(Field.Sku, Field.Product);

    private bool HasAnyTime => columns.HasAny(Field.Time, Field.Date) || columns.About(Topic.Period).Any();

    private bool HasTimeColumn => HasAnyTime && !plan.Constants.ContainsKey(Field.Time);

    public Holds Find(ReadOptions options)
    {
        if (options.Kind is { } kind)
        {
            return Enum.GetValues<Holds>().First(holds => holds.Schema() == kind);
        }

        if (IsSightings())
        {
            return options.IsReference ? throw NotReference() : Holds.Sightings;
        }

        if (IsStock())
        {
            return Holds.Stock;
        }

        if (IsPromotions(options.IsReference))
        {
            return Holds.Promotions;
        }

        return options.IsReference ? NamedReference() : PlainReference() ?? Holds.Sales;
    }

    private static UnrecognisedException NotReference() => new(
        "It is not reference data. That is a table of stores, of features by store and date, of products, of "
            + "customers, of promotions "
        + "or of stock, with a column for the store, sku, product or customer. To load events from it, name it "
        + "without --reference.");

    /// <summary>Sales name devices too, such as the till or the vending machine.</summary>
    private bool IsSightings() =>
        plan.Has(Field.Device) || (columns.Has(Field.Device) && !HasMoneyTaken && !columns.Has(Field.UnitPrice)
            && !HasItem);

    private bool IsStock()
    {
        var isTransfer = columns.Has(Field.ToStore) && columns.HasAny(Field.Quantity, Field.Transferred);

        // A stock list may have a price and a value, but then no quantity beside its count.
        var isValuation = columns.Has(Field.UnitPrice) && !columns.Has(Field.Quantity) && !plan.IsPlain;
        var isSale = columns.Has(Field.Transaction)
            || (HasMoneyTaken && !isValuation && (HasAnyTime || !evidence.IsWhole));

        // A sale may report the stock that is left.
        var hasCount = Fields.OfStock.Any(field => plan.Has(field) || columns.For(field)
            .Any(count =>
                !evidence.IsWhole || evidence.IsNumeric(count.Column, ifEmpty: count.Rank < Meaning.Composed)));
        return HasItem && (isTransfer || (hasCount && !isSale));
    }

    /// <summary>
    /// Sales may flag their promotions too, but they have a quantity, a total, a receipt or a time of day.
    /// </summary>
    private bool IsPromotions(bool isNamedAsReference)
    {
        static bool IsDate(string cell) =>
            !cell.Contains(':', StringComparison.Ordinal) || cell.Contains("00:00:00", StringComparison.Ordinal);
        var isSales = HasTotal || columns.HasAny(Field.Quantity, Field.Transaction, Field.Payment, Field.Customer);
        return evidence.IsWhole && HasItem && HasTimeColumn && columns.Has(Field.Promotion) && !isSales
            && (isNamedAsReference || columns.For(Field.Time).All(time => evidence.Mostly(time.Column, IsDate)));
    }

    /// <summary>The user said that it is reference data, so its key tells which kind.</summary>
    private Holds NamedReference()
    {
        if (HasTimeColumn && HasMoneyTaken && (HasItem || plan.Layout is not null || columns.Has(Field.Transaction)))
        {
            throw NotReference();
        }

        if (HasItem)
        {
            return columns.Has(Field.Quantity) ? Holds.Stock : Holds.Products;
        }

        if (columns.Has(Field.Customer))
        {
            return Holds.Customers;
        }

        return !columns.Has(Field.Store) ? throw NotReference() : HasTimeColumn ? Holds.Features : Holds.Stores;
    }

    /// <summary>A table that nobody named as reference data must leave no doubt that it is.</summary>
    private Holds? PlainReference()
    {
        if (HasMoneyTaken || !evidence.IsWhole || columns.HasAny(Field.Quantity, Field.Transaction))
        {
            return null;
        }

        if (HasTimeColumn)
        {
            var hasFeatures = columns.Has(Field.Holiday) || columns.Mentions(Topic.Weather);
            return hasFeatures && columns.Has(Field.Store) && !HasItem && !columns.Has(Field.UnitPrice) ? Holds.Features
                : null;
        }

        if (HasItem)
        {
            var isDescribed = columns.HasAny([Field.Category, Field.Brand, .. Fields.OfSupply]);
            return (IsKey(Field.Sku) && (isDescribed || columns.Has(Field.Product)))
                || (IsKey(Field.Product) && isDescribed) ? Holds.Products : null;
        }

        if (columns.Has(Field.UnitPrice))
        {
            return null;
        }

        if (IsKey(Field.Customer) && columns.HasAny(Field.Segment, Field.Loyalty, Field.City, Field.Country))
        {
            return Holds.Customers;
        }

        var describesStores = columns.HasAny(Field.StoreType, Field.Size, Field.City, Field.Country, Field.TimeZone,
            Field.Currency);
        return IsKey(Field.Store) && describesStores ? Holds.Stores : null;
    }

    /// <summary>Nearly every row has a value of its own for the field.</summary>
    private bool IsKey(Field field) =>
        (plan.Sources.GetValueOrDefault(field) ?? columns.For(field).FirstOrDefault()) is { } source
        && evidence.Values(source.Column) is var values && values.Distinct().Count() * 10 >= values.Count * 9;
}
