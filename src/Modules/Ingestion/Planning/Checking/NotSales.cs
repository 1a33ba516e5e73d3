namespace LiveInsight.Ingestion;

/// <summary>Tables that have dates and sums as sales do, and are about something else.</summary>
internal static class NotSales
{
    public static void Raise(Plan plan, Candidates candidates, Evidence evidence)
    {
        var field = Array.Find([Field.Amount, Field.OrderTotal, Field.UnitPrice, Field.Quantity],
            plan.Sources.ContainsKey);
        var money = Figures.IsMoney(field) ? plan.Sources[field] : null;
        if (plan.Holds != Holds.Sales || !evidence.IsWhole || plan.Layout is not null || plan.IsStreamed
            || money is null || money.IsStated || money.Marks.HasFlag(Marks.Sold))
        {
            return;
        }

        if (KindOf(plan, candidates, evidence, money) is { } kind)
        {
            plan.Lacks(new Doubt($"It seems to hold {kind}, and no sales. Are its rows sales all the same?",
                [new Answer($"Yes, count {plan.Quote(money)}").Mapping(field, plan.Spell(money))]));
        }
    }

    private static string? KindOf(Plan plan, Candidates candidates, Evidence evidence, Source money)
    {
        var hasItems = plan.Sources.ContainsKey(Field.Quantity);
        if (candidates.Mentions(Topic.Transfers))
        {
            return "stock transfers";
        }

        var isPaidOut = plan.Has(Field.Supplier) && !hasItems && !plan.Has(Field.Transaction);
        if ((isPaidOut || candidates.Mentions(Topic.Purchases)) && !plan.Has(Field.Customer))
        {
            return "purchases";
        }

        if (candidates.Mentions(Topic.Visits) && !hasItems && !plan.Has(Field.Transaction)
            && money.Rank < Meaning.Composed
            && !evidence.Values(money.Column).Exists(value => value.AsSpan().ContainsAnyExceptInRange('0', '9')))
        {
            return "door counts";
        }

        if (candidates.Mentions(Topic.Lifetime) && !hasItems && !plan.Has(Field.Transaction)
            && !plan.Has(Field.Product))
        {
            return "what each customer has spent in all";
        }

        // A list of invoices has a balance too, but also their numbers, and few of them are negative.
        var values = evidence.Values(money.Column);
        var isOftenNegative = values.Count >= 3
            && values.Count(value => NumberText.Parse(value)?.Value < 0) * 2 > values.Count;
        var isAccount = candidates.Mentions(Topic.Account) && (isOftenNegative || !plan.Has(Field.Transaction));
        return !hasItems && (isAccount || (isOftenNegative && !plan.Has(Field.Type) && values.Count >= 10))
            ? "the entries of an account" : null;
    }
}
