using LiveInsight.Forecasting.Ranking;

namespace LiveInsight.Forecasting.Customers;

/// <summary>
/// Hides the latest weeks from the ranker and from two simple rules, and counts how much of what each offers was then
/// bought.
/// </summary>
internal static class RankingBacktest
{
    private static readonly string[] Columns =
        ["method", "precision", "precision_new_only", "top", "customers", "tested_from"];

    public static ResultTable Run(Shop shop, int top, CancellationToken cancel)
    {
        var cut = shop.Today - Ranker.HiddenDays(shop.Purchases, shop.Today);
        var earlier = shop.Purchases.Before(cut);
        var known = earlier.From(int.MinValue);
        var later = shop.Purchases.From(cut).Where(customer => known.ContainsKey(customer.Key)).ToList();
        if (later.Count == 0)
        {
            return new ResultTable(Columns, []);
        }

        var ranker = new Ranker(earlier, cut, cancel);
        var best = earlier.Rows
            .AggregateBy(row => row.Item, 0f, (sum, row) => sum + Habit.Fade(cut - row.Day, 21))
            .OrderByDescending(item => item.Value)
            .Select(item => item.Key)
            .ToList();
        object?[] Score(string method, Func<int, IEnumerable<int>> offers, bool offersNew = true)
        {
            var hits = later.ConvertAll(customer =>
            {
                cancel.ThrowIfCancellationRequested();
                var offered = offers(customer.Key).Take(known[customer.Key].Count + top).ToList();
                return (
                    Any: offered.Take(top).Count(customer.Value.Contains),
                    New: offered.Except(known[customer.Key]).Take(top).Count(customer.Value.Contains));
            });
            var anyItem = Figure.Of(hits.Average(hit => hit.Any) / top, 3);
            var newItem = offersNew ? Figure.Of(hits.Average(hit => hit.New) / top, 3) : null;
            return [method, anyItem, newItem, top, later.Count, Figure.Date(cut)];
        }

        IEnumerable<int> MostBought(int customer) =>
            ranker.Tastes.HabitsOf(customer).OrderByDescending(habit => (habit.Times, -habit.DaysAgo))
                .Select(habit => habit.Item);

        return new ResultTable(Columns,
        [
            Score("best sellers", _ => best),
            Score("own most-bought", MostBought, offersNew: false),
            Score("blend", customer => ranker.Rank(customer, top).Select(pick => pick.Item)),
        ]);
    }
}
