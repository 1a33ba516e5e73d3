using System.Globalization;

namespace LiveInsight.Tests.Files;

/// <summary>A shop's lines, exported with some of their figures, and what the shop billed for the goods.</summary>
internal static class RandomBooks
{
    private static readonly decimal[] Prices = [3.49m, 12.95m, 27.50m, 64.00m, 119.90m];

    public static (string Text, decimal Billed) Export(Random random)
    {
        bool Maybe() => random.Next(2) == 0;
        string OneOf(params string[] names) => names[random.Next(names.Length)];
        var (hasDiscount, hasTip, hasFee, isTaxInside) = (Maybe(), Maybe(), Maybe(), Maybe());
        var rate = Maybe() ? 0 : isTaxInside ? random.GetItems([0.07m, 0.19m, 0.21m], 1)[0]
            : random.GetItems([0.06m, 0.0825m, 0.067m], 1)[0];
        var lines = Enumerable.Range(1, 30).Select(number =>
        {
            var (item, quantity) = (random.Next(Prices.Length), random.Next(1, 5));
            var gross = Prices[item] * quantity;
            var discount = hasDiscount && Maybe() ? Math.Round(gross * random.Next(3, 30) / 100, 2) : 0;
            var tax = Math.Round((gross - discount) * rate / (isTaxInside ? 1 + rate : 1), 2);
            var billed = gross - discount + (isTaxInside ? 0 : tax);
            var tip = hasTip && Maybe() ? random.Next(1, 4) : 0m;
            return new Line(number, item, quantity, gross, discount, tax, billed, tip, hasFee
                ? Math.Round(0.2m + (billed * 0.026m), 2) : 0);
        }).ToList();

        List<(string Name, Func<Line, object> Cell)> columns =
        [
            (OneOf("Date", "sold_at", "Fecha", "日付"), line => $"2025-06-{1 + (line.Number % 28):00}"),
            (OneOf("Item", "ProductName", "Товар"), line => $"Item {(char)('A' + line.Item)}"),
            (OneOf("Qty", "Units Sold", "Menge", "数量"), line => line.Quantity),
        ];
        void Add(bool isWritten, Func<Line, object> cell, params string[] names) =>
            columns.AddRange(isWritten ? [(OneOf(names), cell)] : []);
        var hasPrice = Maybe();
        Add(hasPrice, line => Prices[line.Item], "Unit Price", "Price", "Birim Fiyat");
        Add(!hasPrice || Maybe(), line => line.Gross, "Gross Sales", "Total before discount");
        Add(hasDiscount, line => line.Discount, "Discount", "Discounts", "Rabat");
        Add(rate > 0, line => line.Tax, isTaxInside ? ["VAT", "MwSt"] : ["Tax", "Sales Tax"]);
        Add(Maybe(), line => line.Billed - line.Tax, "Net Sales", "Zz");
        Add(hasTip, line => line.Tip, "Tip", "Shipping", "Propina");
        Add(Maybe(), line => line.Billed + line.Tip, "Total", "Total Collected", "Grand Total");
        Add(hasFee, line => -line.Fee, "Fees", "Commission");
        Add(hasFee && Maybe(), line => line.Billed + line.Tip - line.Fee, "Net Total", "Net");
        Add(Maybe(), line => Math.Round(line.Gross * 0.6m, 2), "Cost", "COGS");
        Add(Maybe(), line => 20 + (line.Number * 7 % 40), "Age", "Rating");
        var shuffled = columns.OrderBy(_ => random.Next()).ToList();
        var rows = lines.Select(line => string.Join(',',
            shuffled.Select(column => Convert.ToString(column.Cell(line), CultureInfo.InvariantCulture))));
        return (string.Join('\n', rows.Prepend(string.Join(',', shuffled.Select(column => column.Name)))),
            lines.Sum(line => line.Billed));
    }

    private sealed record Line(int Number, int Item, int Quantity, decimal Gross, decimal Discount, decimal Tax,
        decimal Billed, decimal Tip, decimal Fee);
}
