namespace LiveInsight.Ingestion;

/// <summary>What each kind of table must have before it can be read.</summary>
internal static class Requirements
{
    public static void CheckConstants(Instructions instructions)
    {
        foreach (var (field, value) in instructions.Set)
        {
            CheckConstant(field, value);
        }
    }

    /// <param name="countedAt">The time of a stock count that states none.</param>
    public static void Check(Plan plan, DateTimeOffset? countedAt)
    {
        // A message that cancels a transaction need not repeat its lines.
        if (plan is { Holds: Holds.Sales, IsStreamed: true } && plan.Has(Field.Transaction) && plan.Has(Field.Status)
            && plan.Has(Field.Time)
            && !plan.HasMoney)
        {
            plan.DropDoubts();
            return;
        }

        var (lack, advice) = plan.Holds switch
        {
            Holds.Sales when !plan.HasMoney && !plan.IsLacking =>
                ("an amount or a unit price", "--map amount=COLUMN or --map unit_price=COLUMN"),
            Holds.Sightings when !plan.Has(Field.Device) => ("a device", "--map device=COLUMN"),
            Holds.Stock or Holds.Products when !plan.Has(Field.Sku) && !plan.Has(Field.Product) =>
                ("a sku or a product", "--map sku=COLUMN"),
            Holds.Stock when !Fields.OfStock.Any(plan.Has) =>
                ("a count or a delivery", "--map on_hand=COLUMN or --map received=COLUMN"),
            _ => default,
        };
        if (lack is not null)
        {
            plan.Lacks(new Doubt($"No column holds {lack}.", []) { Advice = $"Name one with {advice}." });
        }

        if (plan.Holds is Holds.Sales or Holds.Sightings or Holds.Counts && !plan.Has(Field.Time) && !plan.IsStreamed)
        {
            plan.Lacks(new Doubt("No column holds a time. Which day is it for?", [])
            {
                Advice = "Name a column with --map time=COLUMN, or give every record one with --set time=2025-03-01.",
                NeedsValue = Field.Time,
            });
        }

        if (plan.Holds == Holds.Stock && !plan.Has(Field.Time) && (plan.CountedAt = countedAt) is { } time)
        {
            plan.Notes.Add(
                $"It states no time, so it counts as taken at {ResultFormats.Text(time)}. --set time=… gives another.");
        }
    }

    private static void CheckConstant(Field field, string value)
    {
        var wanted = field switch
        {
            Field.Time or Field.Date when TimeParser.Parse(value) is not { Day: not null } =>
                "a date such as 2025-03-01, or 2025-03-01T09:30",
            Field.TimeZone when ZoneNames.Find(value) is null => "a time zone such as Europe/Madrid",
            Field.Type when Words.TypeOf(value) is null => "sale or return",
            _ when field.IsNumber() && NumberText.Parse(value)?.Under(DecimalMark.Point) is null =>
                "a number such as 12.5",
            _ => null,
        };
        if (wanted is not null)
        {
            throw new UsageException($"{field.Name()} is set to '{value}'. It must be {wanted}.");
        }
    }
}
