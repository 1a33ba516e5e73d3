namespace LiveInsight.Trade;

/// <summary>One value of a dimension, and its revenue in both periods.</summary>
internal sealed record Mover(string Dimension, string Value, decimal Now, decimal Before)
{
    public string Name => Comparison.NameOf(Dimension, Value);

    public decimal Change => Now - Before;
}

/// <summary>
/// Takes a change in revenue apart. The last step of each split is what remains, so the steps add up exactly.
/// </summary>
/// <param name="item">The dimension that names items; null when the sales have none, or are those of one item.</param>
/// <param name="splitsItems">False leaves out the steps of the split by item, which cost the most.</param>
internal sealed class ChangeAnalysis(Scope sales, string? item, bool splitsItems)
{
    private const int MostSteps = 7;

    public static Why? Of(Scope scope, string? item, bool splitsItems)
    {
        if (scope.Period.Baseline == Baseline.None)
        {
            return null;
        }

        var totals = scope.Compared([], "lines");
        var busiest = totals.Rows.MaxBy(row => totals.Number(row, "lines") + totals.Number(row, "lines_before"));
        if (busiest is null || totals.Number(busiest, "lines") + totals.Number(busiest, "lines_before") == 0)
        {
            return null;
        }

        var currency = totals.Text(busiest, "currency");
        return new ChangeAnalysis(scope.Narrowed("currency", currency ?? ""), item, splitsItems).Explain(currency);
    }

    private Why Explain(string? currency)
    {
        var baskets = BasketsOf(sales);
        var change = baskets.Revenue.Now - baskets.Revenue.Before;
        var levels = Levels();
        var absences = levels.Exists(level => level[0].Dimension == "store") && sales.Period.Kept is null
            ? sales.NotLikeForLike()
            : [];
        List<Split> splits = [.. levels.Select(level => new Split(level[0].Dimension, StepsOf(level, change)))];
        if (item is not null && !splitsItems && splits.Count > 0 && splits[^1].By != item)
        {
            splits.Add(new Split(item, []));
        }

        if (baskets.Steps() is { } steps)
        {
            splits.Add(new Split("basket", steps));
        }

        if (absences.Count > 0)
        {
            splits.Add(new Split("estate", EstateSteps(levels[0], absences, change)));
        }

        var sentence = new Sentence(currency, change, absences);
        sentence.Open(sales.Period);
        NameCauses(sentence, levels, baskets);
        return new Why(currency, baskets.Revenue.Now, baskets.Revenue.Before, splits, sentence.Phrases);
    }

    /// <summary>Follows the largest mover down, from store to category to product.</summary>
    private void NameCauses(Sentence sentence, List<List<Mover>> levels, Baskets all)
    {
        var leader = levels.Count == 0 ? null : sentence.Largest(levels[0]);
        var opposite = leader is null ? null : sentence.Counterweight(levels[0]);

        // Only a store has baskets of its own. Otherwise the words are about the same baskets as the key figures.
        var isLedByStore = leader is { Dimension: "store" } && opposite is null;
        sentence.Close(isLedByStore ? null : all.Describe());
        if (leader is null)
        {
            return;
        }

        // Where larger moves cancel out, naming one side alone would mislead.
        if (opposite is not null)
        {
            sentence.Contrast(leader, opposite);
            return;
        }

        sentence.Lead(leader);
        if (sentence.IsExplained(leader))
        {
            sentence.Close(null);
            return;
        }

        var within = sales.Narrowed(leader.Dimension, leader.Value);
        var (narrowest, whole) = (within, leader);
        var dimensions = levels.Select(level => level[0].Dimension).Union(item is null ? [] : [item]);
        foreach (var dimension in dimensions.Skip(1))
        {
            if (sentence.Largest(MoversOf(narrowest, dimension)) is { Value.Length: > 0 } part)
            {
                sentence.Narrow(part, whole);
                (narrowest, whole) = (narrowest.Narrowed(dimension, part.Value), part);
            }
        }

        sentence.Close(isLedByStore ? BasketsOf(within).Describe() : null);
    }

    /// <summary>The dimensions that tell anything apart, the widest first.</summary>
    private List<List<Mover>> Levels()
    {
        List<List<Mover>> levels = [MoversOf(sales, "store"), MoversOf(sales, "category")];
        levels.RemoveAll(level => level.Count < 2);
        var needsItems = splitsItems || levels.Count == 0;
        return needsItems && item is not null && MoversOf(sales, item) is { Count: > 1 } items
            ? [.. levels, items]
            : levels;
    }

    private List<Mover> MoversOf(Scope scope, string dimension)
    {
        var table = scope.Compared([dimension], "revenue");
        return [.. table.Rows.Select(row => new Mover(
            dimension,
            table.Text(row, dimension) ?? "",
            table.Number(row, "revenue") ?? 0,
            PerWeek(table.Number(row, "revenue_before"))))];
    }

    private Baskets BasketsOf(Scope scope)
    {
        var table = scope.Compared([], "revenue", "orders", "units", "lines", "transactions");
        Pair Of(string measure) => new(
            table.Rows.Sum(row => table.Number(row, measure) ?? 0),
            PerWeek(table.Rows.Sum(row => table.Number(row, $"{measure}_before"))));

        // The rows of a daily or weekly report are totals, and not baskets.
        var isReport = !scope.Period.Extent.HasTimes && Of("lines") == Of("transactions");
        return new Baskets(Of("revenue"), isReport ? default : Of("orders"), Of("units"));
    }

    private decimal PerWeek(decimal? before) =>
        sales.Period.Weeks is var (now, earlier) ? Math.Round((before ?? 0) * now / earlier, 2) : before ?? 0;

    /// <summary>The largest moves, those in the direction of the whole first.</summary>
    private static List<Step> StepsOf(List<Mover> movers, decimal change)
    {
        var shown = movers.Where(mover => mover.Change != 0)
            .OrderByDescending(mover => Math.Abs(mover.Change)).ThenBy(mover => mover.Value, StringComparer.Ordinal)
            .Take(MostSteps)
            .OrderBy(mover => Math.Sign(mover.Change) != Math.Sign(change))
            .Select(mover =>
                new Step(mover.Name, mover.Change, mover.Value, Measure.Ratio(mover.Change, Math.Abs(mover.Before))))
            .ToList();
        var (rest, others) = (change - shown.Sum(step => step.Change), movers.Count - shown.Count);
        if (rest != 0)
        {
            var name = others switch
            {
                0 => "Rounding",
                1 => "1 other",
                _ => FormattableString.Invariant($"{others:N0} others"),
            };
            shown.Add(new Step(name, rest));
        }

        return shown;
    }

    private static List<Step> EstateSteps(List<Mover> stores, IReadOnlyList<LeftOutStore> absences, decimal change)
    {
        var steps = absences.GroupBy(store => store.Reason).OrderBy(group => group.Key)
            .Select(group => new Step(
                group.Key switch
                {
                    Absence.Opened => "New stores",
                    Absence.Closed => "Closed stores",
                    Absence.Paused => "Stores shut for a time",
                    _ => "Stores with no recent data",
                },
                stores.Where(store => group.Any(absent => (absent.Store ?? "") == store.Value))
                    .Sum(store => store.Change)))
            .ToList();
        return [new Step("Continuing stores", change - steps.Sum(step => step.Change)), .. steps];
    }
}
