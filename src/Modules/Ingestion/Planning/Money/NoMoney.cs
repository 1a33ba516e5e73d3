namespace LiveInsight.Ingestion;

/// <summary>A table of sales in which no column is named as a total or a price, and no arithmetic shows one.</summary>
internal static class NoMoney
{
    private const int MostOffered = 4;

    /// <summary>Beside a customer, payment or order, a "total cost" that is the only money is what was paid.</summary>
    public static void TakeCostAsTotal(Figures figures)
    {
        var plan = figures.Plan;
        var isOfSales = Array.Exists([Field.Customer, Field.Payment, Field.Transaction], plan.Has)
            && !plan.Has(Field.Supplier);
        var money = figures.All.FindAll(figure => figure.Role is Role.Total or Role.Price or Role.Cost or Role.Unknown);
        if (isOfSales && plan.IsOpen(Field.Amount)
            && money is [{ Role: Role.Cost, IsWellNamed: true, Source.IsStated: false } cost]
            && cost.Marks.HasFlag(Marks.Summed))
        {
            cost.Role = Role.Total;
            plan.Warnings.Add($"{figures.Quote(cost)} is the only money, so it is read as what the customer paid.");
        }
    }

    public static void Settle(Figures figures, Candidates candidates, Evidence evidence)
    {
        var plan = figures.Plan;
        if (plan.Has(Field.OrderTotal))
        {
            return;
        }

        var hasItem = plan.Has(Field.Product) || plan.Has(Field.Sku);
        var hasUnits = figures.Quantity is { } quantity
            ? hasItem || quantity.Marks.HasFlag(Marks.Sold) || quantity.Source.IsStated
            : hasItem && plan.Has(Field.Transaction);
        var unitsOnly = new Answer("None: it has units only").Mapping(Field.Amount, "").Mapping(Field.UnitPrice, "");
        var isSaid = !plan.IsOpen(Field.Amount) && !plan.IsOpen(Field.UnitPrice);
        List<Answer> columns = isSaid ? [] : [.. AmountsOffered(figures)];
        var isBought = plan.Has(Field.Supplier) && !plan.Has(Field.Customer)
            && figures.Quantity?.Marks.HasFlag(Marks.Sold) != true;
        var unreadable = candidates.For(Field.Amount).Concat(candidates.For(Field.UnitPrice))
            .FirstOrDefault(source => evidence.Mostly(source.Column, cell => cell.Any(char.IsAsciiDigit))
                && !evidence.IsNumeric(source.Column) && candidates.NameOf(source.Column).Meanings.Length == 1);
        if (unreadable is not null && !isSaid && evidence.IsWhole)
        {
            var example = Words.Shown(evidence.Values(unreadable.Column)[0]);
            plan.Lacks(new Doubt(
                $"{plan.Quote(unreadable)} holds '{example}', which is not a number such as 1234.50. Which column "
                    + "holds what was paid?",
                [.. columns, .. hasUnits ? [unitsOnly] : (Answer[])[]]));
            return;
        }

        if (hasUnits && (isSaid || (columns.Count == 0 && !isBought && !plan.IsStreamed)))
        {
            plan.Constants[Field.Amount] = "0";
            if (!plan.Has(Field.Quantity))
            {
                plan.Constants[Field.Quantity] = "1";
            }

            plan.HasNoMoney = true;
            plan.Warnings.Add("No column holds money, so its units are counted and its revenue is 0.");
            return;
        }

        // A till's log may have only receipts and what was on them.
        var asProducts = candidates.Unused.Where(column => !hasItem && candidates.IsUnknown(column))
            .Where(column => (figures.Quantity is not null || plan.Has(Field.Transaction))
                && evidence.Mostly(column, value => value.Any(char.IsLetter)))
            .Select(column => new Answer($"None: it has units only, and {plan.Quote(column)} is the product")
                .Mapping(Field.Product, plan.Header.Names[column]).Mapping(Field.Amount, "")
                    .Mapping(Field.UnitPrice, ""))
            .Take(2);
        plan.Lacks(new Doubt(
            isBought && columns.Count == 0
                ? "It has a supplier and no money, so it seems to list purchases. Are these sales?"
                : "No column is named as an amount or a unit price. Which holds what was paid?",
            [.. columns, .. hasUnits ? [isBought ? unitsOnly with { Text = "Yes, in units only" } : unitsOnly]
                : asProducts])
        {
            Advice = "Name one with --map amount=COLUMN or --map unit_price=COLUMN.",
        });
    }

    public static IEnumerable<Answer> AmountsOffered(Figures figures)
    {
        var (plan, tenders) = (figures.Plan, figures.Of(Role.Tender).FindAll(tender => !tender.IsEmpty));

        // Small whole numbers are counts or codes, and so are numbers that only ever rise.
        bool MayBeMoney(Figure figure) =>
            !figure.IsEmpty && (figure.Role == Role.Cost || figures.Quantity is null || !figure.IsWhole
            || (Figure.Median(figure.Values) > 20 && !figure.Values.Zip(figure.Values.Skip(1))
                .All(pair => pair.Second >= pair.First)));
        var unnamed = figures.Of(Role.Unknown).Concat(figures.Of(Role.Quantity)
            .Where(figure => figure != figures.Quantity && !figure.IsWellNamed));
        List<Figure> offered = [.. tenders.Count > 0 ? [Figure.SumOf(tenders)] : (Figure[])[],
            .. figures.Of(Role.Cost).Concat(unnamed.OrderBy(figure => figure.IsWhole))
                .Where(MayBeMoney)];
        foreach (var figure in offered.Take(MostOffered))
        {
            var (name, column) = (figures.Quote(figure), plan.Spell(figure.Source));
            Answer[] answers = figures.Quantity is null || figure.Role == Role.Tender
                ? [new Answer(name).Mapping(Field.Amount, column)]
                :
                [
                    new Answer($"{name}, for the whole line").Mapping(Field.Amount, column),
                    new Answer($"{name}, for one unit").Mapping(Field.UnitPrice, column),
                ];
            var mayBeCents = figure == offered[0] && figure.Role != Role.Tender && MinorUnits.MayBeIn(figure.Values);
            var inCents =
                answers.Select(answer => MinorUnits.InCents(answer with { Text = $"{answer.Text}, in cents" }));
            foreach (var answer in answers.Concat(mayBeCents ? inCents : []))
            {
                yield return answer;
            }
        }
    }
}
