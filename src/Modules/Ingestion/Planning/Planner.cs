namespace LiveInsight.Ingestion;

/// <summary>Decides how to read a table: by what the user said, then a layout, then its columns' names and values.</summary>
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
        user = Instructions.From(layouts.Own.Translate(options.Map), layouts.Own.Translate(options.Set), options.DateOrder);
        Stated = named is null ? user : user.Over(named.Instructions);
        var mapped = Stated.Map.Values.Select(column => Letters.Key(column)).Where(key => !key.All(char.IsAsciiDigit)).ToHashSet();
        Finder = new HeaderFinder(key => mapped.Contains(key) || layouts.NamesColumn(key) || CounterColumns.Knows(key));
        foreach (var (field, value) in Stated.Set)
        {
            CheckConstant(field, value);
        }
    }

    public Instructions Stated { get; }

    public HeaderFinder Finder { get; }

    /// <summary>Records need no time, as they take that of their arrival.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>When a stock count that states no time was taken.</summary>
    public DateTimeOffset? CountedAt { get; init; }

    public Layout? LayoutFor(Header header) => named ?? layouts.Recognise(header);

    /// <summary>A plan that cannot be made has a <see cref="Plan.Refusal"/>, and what was worked out until then.</summary>
    public Plan Make(Evidence evidence)
    {
        var (header, layout) = Recognise(evidence);
        var plan = new Plan(header, layout is null ? user : user.Over(layout.Instructions)) { Layout = layout, Own = layouts.Own, StatusSettings = layouts.Statuses };
        try
        {
            MapStated(plan);
            plan.Own.MatchByName(plan);
            var candidates = new Candidates(plan);
            plan.IsPlain = candidates.AreAllOwnNames();
            plan.Holds = CounterColumns.Claim(plan, candidates, evidence, options)
                ? Holds.Counts
                : Subject.Of(plan, candidates, evidence, options);
            foreach (var field in plan.Sources.Keys.Concat(plan.Constants.Keys).Except(Fields.Of(plan.Holds)).ToList())
            {
                plan.Sources.Remove(field);
                plan.Constants.Remove(field);
            }

            TimeMatcher.Match(plan, candidates, evidence);
            NameMatcher.Match(plan, candidates, evidence);
            if (plan.Holds == Holds.Sales)
            {
                MoneyMatcher.Match(plan, candidates, evidence);
            }

            Require(plan);
            if (plan.Holds == Holds.Counts)
            {
                CounterColumns.Check(plan, evidence);
            }

            Spellings.SettleNumbers(plan, evidence,
                plan.Sources.Where(source => source.Key.IsNumber()).SelectMany(source => source.Value.Columns));
            Spellings.SettleDates(plan, evidence);
            plan.Offset = plan.Sources.Where(source => source.Key is Field.Time or Field.Date)
                .Select(source => ZoneNames.OffsetInName(header.Names[source.Value.Column])).FirstOrDefault(offset => offset is not null);
            Spellings.FindCurrency(plan, evidence);
            StatusCheck.Run(plan, evidence);
        }
        catch (RefusalException refusal)
        {
            plan.Refusal = refusal;
        }

        return plan.Refusal is UnrecognisedException && evidence.IsWhole && options.Kind is null ? AsBystander(evidence) ?? plan : plan;
    }

    /// <summary>A mapping that is meant for the sales in a folder does not fit the reference data and stock lists beside them.</summary>
    private Plan? AsBystander(Evidence evidence)
    {
        var bare = options with { Layout = null, Map = new Dictionary<string, string>() };
        if (Stated.Map.Count == 0 || new Planner(layouts, bare) { CountedAt = CountedAt }.Make(evidence) is not { Refusal: null } plan
            || plan.Holds < Holds.Stock || (plan.Holds == Holds.Stock && Stated.Map.Keys.All(Fields.Of(Holds.Stock).Contains)))
        {
            return null;
        }

        plan.Warnings.Add($"The mapping that was given does not fit it, so it is read by its own names, as {Fields.Spell(plan.Holds)}.");
        return plan;
    }

    private static void CheckConstant(Field field, string value)
    {
        var wanted = field switch
        {
            Field.Time or Field.Date when TimeParser.Parse(value) is not { Day: not null } =>
                "a date such as 2025-03-01, or 2025-03-01T09:30",
            Field.TimeZone when ZoneNames.Find(value) is null => "a time zone such as Europe/Madrid",
            Field.Type when Words.TypeOf(value) is null => "sale or return",
            _ when field.IsNumber() && NumberText.Parse(value)?.Under(DecimalMark.Point) is null => "a number such as 12.5",
            _ => null,
        };
        if (wanted is not null)
        {
            throw new UsageException($"{field.Name()} is set to '{value}'. It must be {wanted}.");
        }
    }

    private static string ColumnsOf(Plan plan) => plan.Header.IsMissing
        ? $"It has no header, so its columns are 1 to {plan.Header.Count}."
        : $"Its columns are: {string.Join(", ", plan.Header.Names.Take(40).Select(name => Words.Shown(name)))}.";

    private (Header Header, Layout? Layout) Recognise(Evidence evidence)
    {
        var header = evidence.Header;
        if (!header.IsMissing)
        {
            return (header, LayoutFor(header));
        }

        foreach (var layout in named is null ? layouts.All : [named])
        {
            var names = new Header(layout.Columns) { FavoursPoint = header.FavoursPoint };
            bool Holds(Field field, Func<string, bool> test) =>
                Layout.Find(names, layout.Instructions.Map.GetValueOrDefault(field, "")) is var column
                    && (column < 0 || evidence.Mostly(column, test));
            if (names.Count == header.Count && (layout == named || (Holds(Field.Time, value => TimeParser.Parse(value) is not null)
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
            var source = ColumnSums.Find(plan.Header, name, byUser ? "--map" : $"layout {plan.Layout!.Name}", out var missing);
            if (missing is not null && byUser && !options.IsReference)
            {
                throw new UnrecognisedException(
                    $"It has no column '{missing}' to read {plan.NameOf(field)} from.{Nearest.Hint(missing, plan.Header.Names)} {ColumnsOf(plan)}");
            }

            if (source is not null)
            {
                plan.Sources[field] = source;
            }
        }

        if (named is { Signature.Count: > 0 } && !plan.Sources.Keys.Any(named.Instructions.Map.ContainsKey))
        {
            throw new UnrecognisedException(
                $"It has none of the columns of layout {named.Name}. Leave --layout out, or name another. {ColumnsOf(plan)}");
        }
    }

    private void Require(Plan plan)
    {
        var missing = plan.Holds switch
        {
            // A message that cancels a transaction need not repeat its lines.
            Holds.Sales when IsStreamed && plan.Has(Field.Transaction) && plan.Has(Field.Status) && plan.Has(Field.Time) => null,
            Holds.Sales when !plan.Has(Field.Amount) && !plan.Has(Field.UnitPrice) && !plan.Has(Field.OrderTotal) =>
                "No column holds an amount or a unit price. Name one with --map amount=COLUMN or --map unit_price=COLUMN.",
            Holds.Sightings when !plan.Has(Field.Device) => "No column holds a device. Name one with --map device=COLUMN.",
            Holds.Stock or Holds.Products when !plan.Has(Field.Sku) && !plan.Has(Field.Product) =>
                "No column holds a sku or a product. Name one with --map sku=COLUMN.",
            Holds.Stock when !Fields.OfStock.Any(plan.Has) =>
                "No column holds a count or a delivery. Name one with --map on_hand=COLUMN or --map received=COLUMN.",
            Holds.Stock when !plan.Has(Field.Time) => null,
            Holds.Sales or Holds.Sightings or Holds.Counts when !plan.Has(Field.Time) && !IsStreamed =>
                "No column holds a time. Name one with --map time=COLUMN, or give every record one with --set time=2025-03-01.",
            _ => null,
        };
        if (missing is not null)
        {
            throw new UnrecognisedException($"{missing} {ColumnsOf(plan)}");
        }

        if (plan.Holds == Holds.Stock && !plan.Has(Field.Time) && (plan.CountedAt = CountedAt) is { } time)
        {
            plan.Notes.Add($"It states no time, so it counts as taken at {ResultFormats.Text(time)}. --set time=… gives another.");
        }
    }
}
