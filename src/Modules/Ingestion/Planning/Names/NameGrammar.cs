namespace LiveInsight.Ingestion;

/// <summary>
/// Works out what a name of several words means. Languages order their words differently, so the most specific word
/// decides:
/// "discount amount" and "montant remise" are both a discount.
/// </summary>
internal sealed class NameGrammar
{
    // The most specific first.
    private static readonly Field[] Figures =
    [
        Field.OnHand, Field.Refunded, Field.OrderDiscount, Field.Discount, Field.OrderTax, Field.Tax, Field.Tip,
            Field.Shipping, Field.Fee,
        Field.UnitCost, Field.Cost, Field.UnitPrice, Field.Quantity, Field.OrderTotal, Field.Amount,
    ];

    private static readonly Field[] Labels =
    [
        Field.City, Field.Country, Field.Region, Field.Channel, Field.Subcategory, Field.Category, Field.Brand,
            Field.Segment,
        Field.Supplier, Field.Coupon, Field.Sku, Field.Variant, Field.Payment, Field.Type, Field.Product, Field.Seller,
            Field.Customer,
        Field.Transaction, Field.Store,
    ];

    private static readonly Field[] Adjustments = [Field.Refunded, Field.Discount, Field.Tax, Field.Tip, Field.Shipping,
        Field.Fee];

    private static readonly string[] IdEndings = ["id", "no", "number", "code"];

    private readonly List<NameWord> words;
    private readonly Marks marks;
    private readonly bool isLoose;

    private NameGrammar(List<NameWord> all)
    {
        words = all.FindAll(word => !word.Is(Topic.Filler));
        marks = words.Aggregate(Marks.None, (found, word) => found | word.Qualifies);
        isLoose = words.Exists(word => word.Senses.Count == 0);
    }

    public static ColumnName Read(List<NameWord> words)
    {
        var grammar = new NameGrammar(words);
        return grammar.Read() with
        {
            IsUnderstood = !grammar.isLoose && grammar.words.Count > 0,
            IsId = grammar.Has(Topic.Id)
        };
    }

    private ColumnName Read()
    {
        if (Has(Topic.Other) || (Has(Field.Customer) && Has(Topic.Name)))
        {
            return About(Topic.Other);
        }

        if (Has(Field.Time))
        {
            return marks.HasFlag(Marks.Unrelated) ? About(Topic.Other)
                : Of(Field.Time, marks.HasFlag(Marks.Later) ? Meaning.Composed : 0);
        }

        if (First([Field.Status, Field.Currency]) is { } plain)
        {
            return Has(Topic.Id) && plain == Field.Status ? About(Topic.Id) : Of(plain);
        }

        return marks.HasFlag(Marks.Count) ? AsCount() : Has(Topic.Id) || EndsInId() ? AsId()
            : AsFigure() ?? AsLabel();
    }

    /// <summary>"Number of classes" may be a quantity. "Number of orders" is not.</summary>
    private ColumnName AsCount() =>
        Has(Field.Transaction) || Has(Field.Customer) || Has(Field.Refunded) || Has(Field.Payment)
        ? About(Topic.Other)
        : Of(Field.Quantity);

    /// <summary>In "sales order no", the phrase "order no" hides the word that makes it an id.</summary>
    private bool EndsInId() =>
        words is [_, .., var last] && (last.As(Field.Transaction) ?? last.As(Field.Sku)) is not null
        && Array.Exists(IdEndings, ending => last.Key.EndsWith(ending, StringComparison.Ordinal));

    private ColumnName AsId() => First(Labels) switch
    {
        Field.Product => Of(Field.Sku, from: Field.Product),
        Field.Transaction when IsPlural(Field.Transaction) => About(Topic.Other),
        Field.Transaction when marks.HasFlag(Marks.OfLine) => About(Topic.Id),
        Field.Payment or Field.Type or Field.Variant => About(Topic.Id),
        { } label => Of(label, 50),
        null when Has(Field.Discount) => Of(Field.Coupon, from: Field.Discount),
        null when marks.HasFlag(Marks.Sold) && !isLoose => Of(Field.Transaction, from: Field.Amount),
        null => About(Topic.Id),
    };

    private ColumnName? AsFigure()
    {
        var head = First(Figures);
        if (Has(Topic.Name) || Has(Field.Type))
        {
            return null;
        }

        // "Delivery fee" is one thing; "shipping tax" and "returned quantity" are two.
        var adjustments = Adjustments.Count(Has) - (Has(Field.Shipping) && Has(Field.Fee) ? 1 : 0);
        if (adjustments > 1 || (head == Field.Refunded && Has(Field.Quantity)))
        {
            return About(Topic.Aside);
        }

        if (Has(Topic.Surcharge) && head is not (Field.Discount or Field.Tax or Field.Refunded or Field.Quantity))
        {
            return About(Topic.Surcharge);
        }

        if (head is Field.Amount or Field.Quantity && (IsPlural(Field.Transaction) || IsPlural(Field.Customer)))
        {
            return About(Topic.Other);
        }

        return head switch
        {
            Field.Quantity when Has(Field.Transaction) && words.Exists(word => word.Key == "count") =>
                About(Topic.Other),
            Field.Quantity when Has(Field.Customer) => About(Topic.Other),
            Field.Cost when marks.HasFlag(Marks.PerUnit) || Has(Field.UnitPrice) =>
                Of(Field.UnitCost, from: Field.Cost),
            Field.UnitPrice when marks.HasFlag(Marks.Summed) && !marks.HasFlag(Marks.PerUnit) =>
                Of(Field.Amount, from: Field.UnitPrice),
            Field.Amount or null when Has(Topic.Tender) => About(Topic.Tender),
            Field.Amount => AsAmount(),
            null when marks.HasFlag(Marks.Sold) && (isLoose || Has(Field.Product)) && !Labels.Except([Field.Product])
                .Any(Has) =>
                Of(Field.Quantity),
            null => null,
            { } field => Of(field),
        };
    }

    private ColumnName AsAmount()
    {
        if (marks.HasFlag(Marks.PerUnit))
        {
            return Has(Field.Transaction) || Has(Field.Customer) ? About(Topic.Other)
                : Of(Field.UnitPrice, from: Field.Amount);
        }

        var isOfOrder = Has(Field.Transaction) && !marks.HasFlag(Marks.OfLine);
        var amount = Has(Field.Coupon) ? Of(Field.Discount, from: Field.Amount)
            : isOfOrder ? Of(Field.OrderTotal, from: Field.Amount)
            : Of(Field.Amount);

        // "Sales channel" is a channel and "channel sales" an amount. The column's values tell which it is.
        return First(Labels) is { } label and not (Field.Product or Field.Transaction) && !marks.HasFlag(Marks.Summed)
            ? amount with { Meanings = [.. Of(label).Meanings, .. amount.Meanings] }
            : amount;
    }

    private ColumnName AsLabel() => First(Labels) switch
    {
        Field.Type when Has(Field.Product) => Of(Field.Category, from: Field.Product),
        Field.Type when Has(Field.Customer) => Of(Field.Segment, from: Field.Customer),
        Field.Type when Has(Field.Store) => Of(Field.StoreType, from: Field.Store),
        Field.Transaction when IsPlural(Field.Transaction) => About(Topic.Other),
        { } label => Of(label),
        null when Has(Topic.Year) || Has(Topic.Month) || Has(Topic.Day) || Has(Topic.Hour) => About(Topic.Period),
        null when Has(Topic.Name) && First(Figures) is null => About(Topic.Name),
        null => new ColumnName([], [], marks),
    };

    private ColumnName About(Topic topic) => new([], [topic], marks);

    /// <param name="from">The field of the word that it is made from, if that is another.</param>
    private ColumnName Of(Field field, int penalty = 0, Field? from = null)
    {
        var heads = words.Select(word => word.As(from ?? field)).OfType<Sense>().ToList();
        var own = heads.Aggregate(Marks.None, (all, sense) => all | sense.Marks);

        // "Total value" is no vaguer than "total".
        var isSharpened = marks.HasAny(Marks.Summed | Marks.Final | Marks.Net | Marks.Gross) && words.Count > 1;
        var all = (marks | own) & ~(isSharpened ? Marks.Vague : Marks.None);
        var rank = (isLoose ? Meaning.Loose : Meaning.Composed) + penalty + heads.Select(sense => sense.Rank)
            .DefaultIfEmpty(50).Min();
        return new ColumnName([new Meaning(field, rank, all)], [], all);
    }

    private Field? First(Field[] fields) => Array.FindIndex(fields, Has) is >= 0 and var index ? fields[index] : null;

    private bool Has(Field field) => words.Exists(word => word.As(field) is not null && !OnlyQualifies(word, field));

    private bool Has(Topic topic) =>
        words.Exists(word => word.Is(topic) && (topic != Topic.Id || word.As(Field.Sku) is null || words.Count > 1));

    /// <summary>
    /// In "tax rate" and "tipo IVA", the word that could be a price or a type only says that the tax is a rate.
    /// </summary>
    private bool OnlyQualifies(NameWord word, Field field) =>
        (word.Qualifies.HasFlag(Marks.Rate)
            && words.Exists(other => (other.As(Field.Tax) ?? other.As(Field.Discount)) is not null))
        || (word.Is(Topic.Id) && field == Field.Sku && words.Count > 1)
        || (word.Is(Topic.Name) && field == Field.Product && words.Count > 1)
        || (word.Is(Topic.Day) && field == Field.Time && words.Count > 1 && First(Figures) is not null);

    private bool IsPlural(Field field) => words.Exists(word => word.As(field) is { IsPlural: true });
}
