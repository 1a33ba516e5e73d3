namespace LiveInsight.Trade;

internal readonly record struct Pair(decimal Now, decimal Before)
{
    public bool IsPositive => Now > 0 && Before > 0;
}

/// <summary>Revenue as baskets × items per basket × price per item, in both periods.</summary>
internal sealed record Baskets(Pair Revenue, Pair Orders, Pair Units)
{
    // A smaller change than this is called "the same".
    private const decimal Noticeable = 0.01m;

    /// <summary>
    /// Changes one factor at a time, in that order: baskets at the earlier spend, then items at the earlier price.
    /// Price takes the rest, which includes a change in what was bought. Null where there are no baskets to compare.
    /// </summary>
    public List<Step>? Steps()
    {
        if (!Orders.IsPositive)
        {
            return null;
        }

        var atEarlierSpend = Math.Round(Revenue.Before * Orders.Now / Orders.Before, 2);
        var baskets = new Step("Number of baskets", atEarlierSpend - Revenue.Before);
        if (!Units.IsPositive)
        {
            return [baskets, new Step("Spend per basket", Revenue.Now - atEarlierSpend)];
        }

        var atEarlierPrice = Math.Round(Revenue.Before * Units.Now / Units.Before, 2);
        return
        [
            baskets,
            new Step("Items per basket", atEarlierPrice - atEarlierSpend),
            new Step("Price per item", Revenue.Now - atEarlierPrice),
        ];
    }

    /// <summary>Such as "fewer baskets, at the same spend".</summary>
    public string? Describe()
    {
        if (!Orders.IsPositive || !Revenue.IsPositive)
        {
            return null;
        }

        var count = Choose(Orders.Now / Orders.Before, "fewer baskets", "as many baskets", "more baskets");
        var spend = Revenue.Now / Orders.Now / (Revenue.Before / Orders.Before);
        return $"{count}, at {Choose(spend, "a lower spend", "the same spend", "a higher spend")}";
    }

    private static string Choose(decimal ratio, string less, string same, string more) =>
        ratio < 1 - Noticeable ? less : ratio > 1 + Noticeable ? more : same;
}
