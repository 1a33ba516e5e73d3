namespace LiveInsight.Ingestion;

/// <summary>
/// Decides how to read a table: by what the user said, then a layout, then its columns' names and values.
/// </summary>
internal sealed class Planner
{
    private readonly Layouts layouts;
    private readonly ReadOptions options;
    private readonly Layout? named;
    private readonly Instructions user;

    /// <exception cref="UsageException">The options name a layout, field or value that does not exist.</exception>
    public Planner(Layouts layouts, ReadOptions options)
    {
        (this.layouts, this.options) = (layouts, options);
        named = options.Layout is { Length: > 0 } name ? layouts.Named(name) : null;
        user = Instructions.From(layouts.Own.Translate(options.Map), layouts.Own.Translate(options.Set),
            options.DateOrder);
        Stated = named is null ? user : user.Over(named.Instructions);
        var mapped = Stated.Map.Values.Select(column => Letters.Key(column)).Where(key => !key.All(char.IsAsciiDigit))
            .ToHashSet();
        Finder = new HeaderFinder(key => mapped.Contains(key) || layouts.NamesColumn(key) || CounterColumns.Knows(key));
        Requirements.CheckConstants(Stated);
    }

    public Instructions Stated { get; }

    public HeaderFinder Finder { get; }

    /// <summary>Records need no time, as they take that of their arrival.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>When a stock count that states no time was taken.</summary>
    public DateTimeOffset? CountedAt { get; init; }

    /// <summary>Where earlier readings of a header are looked up; null to read every table afresh.</summary>
    public ReadingMemory? Memory { get; init; }

    /// <summary>Each doubt gets its likeliest answer, to show what the totals would then be.</summary>
    private bool Assumes { get; init; }

    public Layout? LayoutFor(Header header) => named ?? layouts.Recognise(header);

    /// <summary>A planner that has been given an answer, and assumes the likeliest one to any other doubt.</summary>
    public Planner Supposing(Answer answer) => With(answer.Over(options), assumes: true);

    /// <summary>
    /// A plan that cannot be made has a <see cref="Plan.Refusal"/>, and what was worked out until then.
    /// </summary>
    public Plan Make(Evidence evidence)
    {
        var earlier = named is null && Memory?.Recall(evidence.Header) is { } reading ? new Recollection(reading)
            : null;
        var planner = earlier is null ? this : With(earlier.Under(options), Assumes);
        var (plan, corrections) = (planner.Attempt(evidence, earlier), planner.options);

        // One answer can bring up the next doubt.
        for (var round = 0; round < 3 && AnswersFor(plan, earlier) is { Count: > 0 } answers; round++)
        {
            planner = With(answers.Aggregate(planner.options, (all, answer) => answer.Over(all)), Assumes);
            plan = planner.Attempt(evidence, earlier);
            plan.Notes.AddRange(answers.Select(answer => $"As for the last file with these columns: {answer.Options}"));
        }

        plan.Corrections = named is null ? corrections : null;
        plan.Warnings.AddRange(earlier?.Describe(options) is { } told ? [told] : []);
        return plan.Refusal is UnrecognisedException && evidence.IsWhole && options.Kind is null ? AsBystander(evidence)
            ?? plan : plan;
    }

    private Planner With(ReadOptions changed, bool assumes) =>
        new(layouts, changed) { IsStreamed = IsStreamed, CountedAt = CountedAt, Memory = Memory, Assumes = assumes };

    private List<Answer> AnswersFor(Plan plan, Recollection? earlier) =>
        [.. plan.Doubts.Select(doubt => earlier?.AnswerTo(doubt)
            ?? (Assumes && doubt.Answers.Count > 0 ? doubt.Answers[0] : null)).OfType<Answer>()];

    private Plan Attempt(Evidence evidence, Recollection? earlier)
    {
        var (header, layout) = Recognise(evidence);
        var plan = new Plan(header, layout is null ? user : user.Over(layout.Instructions))
        {
            Layout = layout,
            Own = layouts.Own,
            StatusSettings = layouts.Statuses,
            IsStreamed = IsStreamed,
            Earlier = earlier,
        };
        try
        {
            MapStated(plan);
            plan.Own.MatchByName(plan);
            var candidates = new Candidates(plan);
            Match(plan, candidates, evidence);
            Requirements.Check(plan, CountedAt);
            Settle(plan, candidates, evidence);
            plan.RefuseIfInDoubt();
        }
        catch (RefusalException refusal)
        {
            plan.Refusal = refusal;
        }

        return plan;
    }

    /// <summary>Finds what the table is about, and a column for each field.</summary>
    private void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        plan.IsPlain = candidates.AreAllOwnNames(evidence.IsWhole && !IsStreamed);
        plan.Holds = CounterColumns.Claim(plan, candidates, evidence, options) ? Holds.Counts
            : TargetColumns.Claim(plan, candidates, evidence, options) ? Holds.Targets
            : new Subject(plan, candidates, evidence).Find(options);
        foreach (var field in plan.Sources.Keys.Concat(plan.Constants.Keys).Except(Fields.Of(plan.Holds)).ToList())
        {
            plan.Sources.Remove(field);
            plan.Constants.Remove(field);
        }

        if (plan is { Holds: Holds.Sales, Layout: null })
        {
            plan.Earlier?.Pin(plan);
        }

        new TimeMatcher(plan, candidates, evidence).Match();
        NameMatcher.Match(plan, candidates, evidence);
        if (plan.Holds == Holds.Sales)
        {
            KeyMatcher.ReplaceRoundedIds(plan, evidence);
            MoneyMatcher.Match(plan, candidates, evidence);
            MinorUnits.Settle(plan, evidence);
            NotSales.Raise(plan, candidates, evidence);
        }
    }

    /// <summary>Settles how the matched columns are written, and checks their words.</summary>
    private static void Settle(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (plan.Holds == Holds.Counts && plan.Doubts.Count == 0)
        {
            CounterChecks.Check(plan, evidence);
        }

        if (plan.Holds == Holds.Targets)
        {
            TargetColumns.Check(plan, evidence);
        }

        Spellings.SettleNumbers(plan, evidence,
            plan.Sources.Where(source => source.Key.IsNumber()).SelectMany(source => source.Value.Columns));
        Spellings.FindCurrency(plan, evidence);
        DateSpellings.Settle(plan, evidence);
        WordDoubts.Raise(plan, candidates, evidence);
    }

    /// <summary>
    /// A mapping that is meant for the sales in a folder does not fit the reference data and stock lists beside them.
    /// </summary>
    private Plan? AsBystander(Evidence evidence)
    {
        var bare = options with { Layout = null, Map = new Dictionary<string, string>() };
        if (Stated.Map.Count == 0
            || new Planner(layouts, bare) { CountedAt = CountedAt }.Make(evidence) is not { Refusal: null } plan
            || plan.Holds < Holds.Stock
            || (plan.Holds == Holds.Stock && Stated.Map.Keys.All(Fields.Of(Holds.Stock).Contains)))
        {
            return null;
        }

        plan.Warnings.Add(
            $"The mapping that was given does not fit it, so it is read by its own names, as "
            + $"{Fields.Spell(plan.Holds)}.");
        return plan;
    }

    private (Header Header, Layout? Layout) Recognise(Evidence evidence)
    {
        var header = evidence.Header;
        if (!header.IsMissing)
        {
            // The messages of a stream are not shaped, so such a report is read there as any unknown table is.
            var known = LayoutFor(header);
            return (header, known is { NeedsShaping: true } && known != named && !header.IsShaped ? null : known);
        }

        foreach (var layout in named is null ? layouts.All : [named])
        {
            var names = new Header(layout.Columns) { FavoursPoint = header.FavoursPoint };
            bool Holds(Field field, Func<string, bool> test) =>
                Layout.Find(names, layout.Instructions.Map.GetValueOrDefault(field, "")) is var column
                    && (column < 0 || evidence.Mostly(column, test));
            if (names.Count == header.Count
                && (layout == named || (Holds(Field.Time, value => TimeParser.Parse(value) is not null)
                && Holds(Field.Amount, value => NumberText.Parse(value) is not null)
                && Holds(Field.Quantity, value => NumberText.Parse(value) is not null))))
            {
                return (names, layout);
            }
        }

        return (header, named);
    }

    private void MapStated(Plan plan)
    {
        foreach (var (field, name) in plan.Instructions.Map.Where(pair => pair.Value.Length > 0))
        {
            var byUser = user.Map.ContainsKey(field);
            var source = ColumnSums.Find(plan.Header, name, byUser ? "--map" : $"layout {plan.Layout!.Name}",
                out var missing);
            if (missing is not null && byUser && !options.IsReference)
            {
                throw new UnrecognisedException(
                    $"It has no column '{missing}' to read {plan.NameOf(field)} "
                        + $"from.{Nearest.Hint(missing, plan.Header.Names)} {plan.ListColumns()}");
            }

            if (source is not null)
            {
                plan.Sources[field] = source with { IsFromUser = byUser };
            }
        }

        if (named is { Signature.Count: > 0 } && !plan.Sources.Keys.Any(named.Instructions.Map.ContainsKey))
        {
            throw new UnrecognisedException(
                $"It has none of the columns of layout {named.Name}. Leave --layout out, or name another. "
                    + $"{plan.ListColumns()}");
        }
    }
}
