using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace LiveInsight.Forecasting.Ranking;

/// <summary>A customer's history with an item. Fading counts weigh each purchase by how recent it is.</summary>
internal readonly record struct Habit(int Item, int Times, int DaysAgo, float FadingFast, float FadingSlowly)
{
    public static Habit Of(int item, IEnumerable<int> ages) =>
        ages.Aggregate(new Habit(item, 0, int.MaxValue, 0, 0), (habit, age) => new Habit(
            item, habit.Times + 1, Math.Min(habit.DaysAgo, age), habit.FadingFast + Fade(age, 30),
            habit.FadingSlowly + Fade(age, 120)));

    public static float Fade(int age, double halfLife) => (float)Math.Pow(0.5, age / halfLife);
}

/// <summary>An item that could be recommended to a customer.</summary>
/// <param name="Habit">Its <c>Times</c> is 0 when they never bought it.</param>
internal readonly record struct Candidate(Habit Habit, float Affinity, float RegionalLift, float[] Signals);

/// <summary>Everything that the purchases before a day say about who might buy what.</summary>
internal sealed class Tastes
{
    // New items are looked for among this many of those selling now, and this many of them are weighed in full.
    private const int MostCurrent = 2500;
    private const int MostNew = 120;

    // Likeness to others is measured on each item's latest buyers only, which bounds the work in a large business.
    private const int MostPeers = 400;

    private readonly Habit[][] habits;
    private readonly Habit[] visits;
    private readonly int[] regions;
    private readonly Cell[][] buyers;
    private readonly Cell[][] lately;
    private readonly float[][] itemSignals;
    private readonly float[] selling;
    private readonly Dictionary<(int Region, int Item), float> regional = [];
    private readonly float[] regionTotals;
    private readonly float[] usual;
    private readonly int[] current;
    private readonly int[] daysOnSale;
    private readonly Wording wording;

    public Tastes(Purchases purchases, int today, CancellationToken cancel)
    {
        var rows = purchases.Rows;
        var byCustomer = rows.ToLookup(row => row.Customer);
        var customers = Enumerable.Range(0, purchases.Customers).ToList();
        habits =
        [
            .. customers.Select(customer =>
                byCustomer[customer].GroupBy(row => row.Item, row => today - row.Day)
                    .Select(ages => Habit.Of(ages.Key, ages)).ToArray()),
        ];
        visits = [.. customers.Select(
            customer => Habit.Of(0, byCustomer[customer].Select(row => today - row.Day).Distinct()))];
        regions = [.. customers.Select(customer => byCustomer[customer].LastOrDefault().Region)];
        lately =
        [
            .. habits.Select(own =>
                own.Where(habit => habit.DaysAgo <= 90)
                    .Select(habit => new Cell(habit.Item, Habit.Fade(habit.DaysAgo, 30))).ToArray()),
        ];

        static float Confidence(Habit habit) => (float)(4 * Math.Log(1 + habit.FadingSlowly + habit.FadingFast));
        var byItem = customers
            .SelectMany(customer => habits[customer].Select(habit => (Customer: customer, Habit: habit)))
            .ToLookup(pair => pair.Habit.Item);
        var items = Enumerable.Range(0, purchases.Items).ToList();
        buyers =
        [
            .. items.Select(item =>
                byItem[item].OrderBy(pair => pair.Habit.DaysAgo)
                    .Select(pair => new Cell(pair.Customer, Confidence(pair.Habit))).ToArray()),
        ];
        Factors = new Factorisation(
            [.. habits.Select(own => Array.ConvertAll(own, habit => new Cell(habit.Item, Confidence(habit))))], buyers,
            cancel);

        float[] Shares(double halfLife)
        {
            var counts = new float[purchases.Items];
            foreach (var row in rows)
            {
                counts[row.Item] += Habit.Fade(today - row.Day, halfLife);
            }

            var total = counts.Sum() + 1;
            return Array.ConvertAll(counts, count => (count + 0.1f) / total);
        }

        var (week, quarter) = (Shares(5), Shares(90));
        selling = Shares(21);
        itemSignals = [.. items.Select(item => new[]
        {
            Log(selling[item] * 1000),
            Log(week[item] / selling[item]),
            Log(selling[item] / quarter[item]),
            Log((byItem[item].Sum(pair => pair.Habit.Times) + 3f) / (buyers[item].Length + 3)),
        })];
        current = [.. items.Where(item => buyers[item].Length > 0).OrderByDescending(item => selling[item])
            .Take(MostCurrent)];

        (regionTotals, daysOnSale) = (new float[purchases.Regions], new int[purchases.Items]);
        foreach (var row in rows)
        {
            var weight = Habit.Fade(today - row.Day, 90);
            regional[(row.Region, row.Item)] = regional.GetValueOrDefault((row.Region, row.Item)) + weight;
            regionTotals[row.Region] += weight;
            daysOnSale[row.Item] = Math.Max(daysOnSale[row.Item], today - row.Day);
        }

        usual = quarter;
        wording = new Wording([.. items.Select(item => buyers[item].Length > 0 ? purchases.ItemNames[item] : null)]);
    }

    public Factorisation Factors { get; }

    public IReadOnlyList<Habit> HabitsOf(int customer) => habits[customer];

    public int RegionOf(int customer) => regions[customer];

    /// <summary>All that the customer has bought, and the most promising of the rest.</summary>
    public IEnumerable<Candidate> Candidates(int customer, int wanted = 0)
    {
        var own = habits[customer];
        var peers = PeersBuying(customer);
        var words = wording.Profile(own);
        var bought = own.Select(habit => habit.Item).ToHashSet();
        var unbought = Array.FindAll(current, item => !bought.Contains(item));
        float Promise(int item) =>
            (Math.Max(0, Factors.Affinity(customer, item)) + 0.1f + wording.Likeness(words, item))
                * (peers[item] + selling[item]);
        Array.Sort(Array.ConvertAll(unbought, item => -Promise(item)), unbought);

        var visit = visits[customer];
        var recentItems = own.Sum(habit => habit.FadingSlowly);
        var novelty = Log((own.Length + 1f) / (own.Sum(habit => habit.Times) + 1));
        foreach (var habit in own.Concat(unbought.Take(MostNew + wanted).Select(item => new Habit(item, 0, 0, 0, 0))))
        {
            var (item, affinity) = (habit.Item, Factors.Affinity(customer, habit.Item));
            var likeness = wording.Likeness(words, item);
            var expected = usual[item] * regionTotals[regions[customer]];
            var lift = (regional.GetValueOrDefault((regions[customer], item)) + 2) / (expected + 2);
            ReadOnlySpan<float> common =
            [
                1, .. itemSignals[item], affinity, Log(Math.Max(0, affinity) + 0.05f),
                Log((peers[item] / selling[item]) + 0.1f), Log(lift),
                Log(visit.Times), Log(recentItems + 1), novelty, Habit.Fade(daysOnSale[item], 45), likeness,
                Log(likeness + 0.03f),
            ];
            yield return new Candidate(habit, affinity, lift, habit.Times == 0 ? [.. common] :
            [
                .. common,
                Log(habit.Times),
                Log((habit.FadingSlowly + 0.05f) / (visit.FadingSlowly + 0.5f)),
                habit.FadingFast / (visit.FadingFast + 0.1f),
                habit.FadingSlowly / (visit.FadingSlowly + 0.5f),
                Log(habit.DaysAgo + 1),
                Habit.Fade(habit.DaysAgo, 10),
            ]);
        }
    }

    private static float Log(float value) => MathF.Log(value);

    /// <summary>Each item's share of what the customers most like this one bought lately.</summary>
    private float[] PeersBuying(int customer)
    {
        var overlap = new Dictionary<int, float>();
        foreach (var habit in habits[customer])
        {
            var rarity = habit.FadingSlowly / MathF.Sqrt(buyers[habit.Item].Length);
            foreach (var (peer, confidence) in buyers[habit.Item].AsSpan(
                0, Math.Min(MostPeers, buyers[habit.Item].Length)))
            {
                if (peer != customer && lately[peer].Length > 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(overlap, peer, out _) += rarity * confidence;
                }
            }
        }

        var (shares, total) = (new float[buyers.Length], 0f);
        foreach (var (peer, shared) in overlap)
        {
            var weight = MathF.Pow(shared / MathF.Sqrt(habits[peer].Length + 10), 3) / MathF.Sqrt(lately[peer].Length);
            foreach (var (item, recency) in lately[peer])
            {
                shares[item] += weight * recency;
                total += weight * recency;
            }
        }

        TensorPrimitives.Divide(shares, total + float.Epsilon, shares);
        return shares;
    }
}
