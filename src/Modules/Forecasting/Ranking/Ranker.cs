namespace LiveInsight.Forecasting.Ranking;

/// <param name="Chance">
/// That the customer buys it, if they come back within the span that the blend was learnt on.
/// </param>
internal readonly record struct Pick(Candidate Candidate, double Chance)
{
    public int Item => Candidate.Habit.Item;
}

/// <summary>
/// Ranks items for a customer. How much each signal counts is learnt by hiding the latest weeks, and seeing what
/// foretold them.
/// </summary>
internal sealed class Ranker
{
    private const int MostLearners = 3000;

    // In the order of the signals in Tastes.Candidates. They decide while there is too little history to learn from.
    private static readonly Blend UsualNew = new([-4, 0.6, 0.2, 0.2, 0, 0.5, 0.4, 0.5, 0.5, 0, 0, 0, 0, 0.5, 0.2]);
    private static readonly Blend UsualRepeat = new(
    [
        -1.5, 0.3, 0.2, 0.2, 0.3, 0.5, 0.1, 0.2, 0.2, 0, 0, 0, 0, 0, 0, 0.5, 0.3, 0.5, 0.5, 0, 0,
    ]);

    private readonly Blend fresh = UsualNew;
    private readonly Blend repeat = UsualRepeat;

    public Ranker(Purchases purchases, int today, CancellationToken cancel)
    {
        var cut = today - HiddenDays(purchases, today);
        var (earlier, later) = (purchases.Before(cut), purchases.From(cut));
        if (earlier.Rows.Count > 0)
        {
            var then = new Tastes(earlier, cut, cancel);
            var learners = later.Keys.Where(customer => then.HabitsOf(customer).Count > 0).Take(MostLearners);
            var examples = learners.SelectMany(customer =>
            {
                cancel.ThrowIfCancellationRequested();

                // Every customer gets the same few recommendations, so one who buys everything must not outvote the
                // rest.
                var weight = (float)Math.Sqrt(20.0 / (later[customer].Count + 10));
                return then
                    .Candidates(customer)
                    .Select(candidate => (candidate,
                        Example: (candidate.Signals, later[customer].Contains(candidate.Habit.Item), weight)));
            }).ToLookup(entry => entry.candidate.Habit.Times > 0, entry => entry.Example);
            (fresh, repeat) = (UsualNew.Learn([.. examples[false]]), UsualRepeat.Learn([.. examples[true]]));
        }

        Tastes = new Tastes(purchases, today, cancel);
    }

    public Tastes Tastes { get; }

    /// <summary>A month, or a quarter of a shorter history.</summary>
    public static int HiddenDays(Purchases purchases, int today) =>
        Math.Clamp((today - purchases.Rows.Select(row => row.Day).FirstOrDefault(today)) / 4, 1, 30);

    /// <summary>Best first.</summary>
    public IEnumerable<Pick> Rank(int customer, int wanted) => Tastes.Candidates(customer, wanted)
        .Select(
            candidate => new Pick(candidate, (candidate.Habit.Times > 0 ? repeat : fresh).Chance(candidate.Signals)))
        .OrderByDescending(pick => pick.Chance);
}
