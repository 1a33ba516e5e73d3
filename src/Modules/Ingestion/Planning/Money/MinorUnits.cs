namespace LiveInsight.Ingestion;

/// <summary>Amounts in cents, as payment services give them to programs.</summary>
internal static class MinorUnits
{
    private const int FewestCents = 100;

    public static Answer InCents(Answer answer) => answer.Setting("money_in", MoneyIn.Cents);

    /// <summary>Its values are whole, and large enough to be prices in cents.</summary>
    public static bool MayBeIn(IEnumerable<double> values) =>
        values.All(value => !(value % 1 > 0)) && Figure.Median(values) >= FewestCents;

    public static void Settle(Plan plan, Evidence evidence)
    {
        var money = plan.Sources.Keys.Where(field => IsAmount(plan, field)).ToList();
        if (plan.Instructions.MoneyIn == MoneyIn.Cents)
        {
            foreach (var field in money)
            {
                plan.Sources[field] = plan.Sources[field] with { Marks = plan.Sources[field].Marks | Marks.Cents };
            }

            plan.Notes.Add("Amounts are in cents, and are divided by 100.");
        }
        else if (plan is { Instructions.MoneyIn: null, Layout: null, IsPlain: false } && evidence.IsWhole
            && SeemsToBeInCents(plan, evidence, money.ConvertAll(field => plan.Sources[field])))
        {
            plan.Check(new Doubt("No amount has decimals, as in a payment service's own records. Are they in cents?",
                [InCents(new Answer("Yes")), new Answer("No").Setting("money_in", MoneyIn.Units)]));
        }
    }

    private static bool IsAmount(Plan plan, Field field) => field switch
    {
        Field.Quantity => false,
        Field.Discount => plan.DiscountIs is Portion.Amount or Portion.PerUnit,
        Field.Tax => plan.TaxIs is Portion.Amount or Portion.PerUnit,
        _ => Figures.IsMoney(field),
    };

    private static bool IsLowerCaseCode(string currency) => currency is "usd" or "eur" or "gbp" or "cad" or "aud";

    /// <summary>Stripe writes its currencies in lower case, and Square calls its amounts <c>total_money</c>.</summary>
    private static bool SeemsToBeInCents(Plan plan, Evidence evidence, List<Source> money)
    {
        var isFromService = money.Exists(source => plan.Header.Names[source.Column].Contains("_money"))
            || evidence.Mostly(plan.ColumnOf(Field.Currency), IsLowerCaseCode);
        if (!isFromService || money.Exists(source => source.Marks.HasFlag(Marks.Cents)))
        {
            return false;
        }

        var cells = money.SelectMany(source => evidence.Values(source.Column)).ToList();
        var amounts = cells.Select(cell => Math.Abs((double?)NumberText.Parse(cell)?.Value ?? 0)).Where(Figure.IsSet);
        return !cells.Exists(cell => cell.AsSpan().ContainsAny('.', ',')) && MayBeIn(amounts);
    }
}
