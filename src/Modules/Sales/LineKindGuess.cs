using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>
/// Knows the lines that are plainly not goods by their product's name. The products reference can say otherwise.
/// </summary>
internal static class LineKindGuess
{
    private static readonly Dictionary<long, string> ByProduct = new (string Kind, string Names)[]
    {
        (LineKinds.GiftCard,
            "gift card,gift cards,giftcard,gift voucher,gift certificate,egift card,e-gift card,carte cadeau,"
            + "gutschein,geschenkgutschein,tarjeta regalo,tarjeta de regalo,cadeaubon,presentkort,gavekort"),
        (LineKinds.Shipping,
            "postage,postage and packing,postage & packing,carriage,shipping,shipping fee,shipping cost,"
            + "shipping and handling,shipping & handling,delivery fee,delivery charge,frais de "
            + "port,versandkosten,gastos de envío,"
            + "verzendkosten"),
        (LineKinds.Fee,
            "service charge,service fee,surcharge,card surcharge,bank charges,handling fee,manual,manual entry,"
            + "manual adjustment"),
    }
    .SelectMany(kind => kind.Names.Split(',').Select(name => (NameKey.Of(Product, name), kind.Kind)))
    .ToDictionary();

    private static readonly KeyIndex Known = KeyIndex.Of([.. ByProduct.Keys]);

    public static void Apply(ColumnBatch lines)
    {
        bool IsStated(int row) => (lines[SaleLine.Provenance, row] & (long)Core.Provenance.StatedKind) != 0;

        for (var row = 0; lines.Has(Kind) && row < lines.Count; row++)
        {
            lines[Kind, row] = IsStated(row) ? lines[Kind, row] : NameKey.Unknown;
        }

        foreach (var row in lines.Has(Product) ? Known.Find(lines.Values(Product)) : [])
        {
            if (!IsStated(row))
            {
                lines.SetName(Kind, row, ByProduct[lines[Product, row]]);
            }
        }
    }
}
