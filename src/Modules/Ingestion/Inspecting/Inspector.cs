using System.Text.Json;

namespace LiveInsight.Ingestion;

internal sealed class Inspector(Readers readers, Rehearsal rehearsal, TimeProvider clock)
{
    public Inspection Inspect(string path, ReadOptions options, Zone? zone, CancellationToken cancel) =>
        Inspect(path, () => readers.Examine(path, options, growing: false), options, zone, cancel);

    public Inspection Inspect(Stream content, string name, ReadOptions options, Zone? zone, CancellationToken cancel) =>
        Inspect(name, () => readers.Examine(content, name, options), options, zone, cancel);

    private static InspectedTable Describe(Table table, Plan plan, string file)
    {
        var names = plan.Header.Names;
        List<MappedField> mapping =
        [
            .. plan.Sources.Select(source => new MappedField(
                plan.NameOf(source.Key), ColumnSums.Spell(plan.Header, source.Value), null, source.Value.Evidence)),
            .. plan.Constants.Select(constant =>
                new MappedField(plan.NameOf(constant.Key), null, constant.Value, "the same for every record")),
        ];
        var commas =
            plan.Sources.Values.Where(source => plan.DecimalMarks.GetValueOrDefault(source.Column) == DecimalMark.Comma)
            .Select(source => plan.Quote(source.Column)).ToList();
        List<string> notes =
        [
            .. plan.Notes,
            .. commas.Count > 0 ? [$"Decimal commas in {string.Join(", ", commas)}."] : Array.Empty<string>(),
            .. plan.Currency is { } currency ? [$"Amounts are in {currency}."] : Array.Empty<string>(),
        ];
        return new InspectedTable(
            table.Name, table.Format, Fields.Spell(plan.Holds), plan.Layout?.Name, names,
            [.. Fields.Of(plan.Holds).Select(plan.Own.NameOf).OfType<string>()], mapping, notes,
            [.. names.Where((_, column) => !plan.Uses(column))], AsLayout(plan, file));
    }

    private static string AsLayout(Plan plan, string file)
    {
        var set = plan.Constants.Where(constant => constant.Key is not (Field.Time or Field.Date))
            .ToDictionary(constant => plan.NameOf(constant.Key), constant => constant.Value);
        (string Name, Enum Value, bool Applies)[] rules =
        [
            ("amount_is", plan.AmountIs, plan.Has(Field.Amount) && (plan.Has(Field.Discount) || plan.Has(Field.Tax))),
            ("price_is", plan.PriceIs, plan.Has(Field.UnitPrice) && plan.Has(Field.Tax)),
            ("discount_is", plan.DiscountIs, plan.Has(Field.Discount)),
            ("tax_is", plan.TaxIs, plan.Has(Field.Tax)),
            ("negatives", Negatives.Reject, plan.Instructions.Negatives == Negatives.Reject),
            ("money_in", MoneyIn.Cents, plan.Instructions.MoneyIn == MoneyIn.Cents),
            ("decimal_mark", DecimalMark.Comma, plan.DecimalMarks.ContainsValue(DecimalMark.Comma)),
            ("date_order", plan.DayOrder, plan.DayOrder != DayOrder.Unsettled),
        ];
        foreach (var (rule, value, _) in rules.Where(rule => rule.Applies))
        {
            set[rule] = Fields.Spell(value);
        }

        // A JSON string is a YAML one too.
        static string Quoted(string text) => JsonSerializer.Serialize(text, ResultFormats.Json);
        var map = plan.Sources.Select(source => (source.Key, Column: ColumnSums.Spell(plan.Header, source.Value)))
            .Concat(plan.Instructions.Map.Where(pair => pair.Value == "").Select(pair => (pair.Key, Column: "")));
        var name = string.Concat(Letters.Key(Path.GetFileNameWithoutExtension(file))
            .Where(char.IsAsciiLetter)) is { Length: > 0 } letters ? letters : "till";
        return string.Join('\n', (IEnumerable<string>)
        [
            "layouts:", $"  my-{name}:", "    map:",
            .. map.Select(pair => $"      {plan.NameOf(pair.Key)}: {Quoted(pair.Column)}"),
            .. set.Count > 0 ? ["    set:"] : Array.Empty<string>(),
            .. set.Select(pair => $"      {pair.Key}: {Quoted(pair.Value)}"),
        ]);
    }

    private Inspection Inspect(
        string name, Func<OpenFile> open, ReadOptions options, Zone? zone, CancellationToken cancel)
    {
        var tally = new Tally(clock.GetUtcNow());
        try
        {
            using var file = open();
            file.Hasher = UnstoredDevices.Hasher;
            foreach (var part in file.Refusal is null ? file.Read() : [])
            {
                cancel.ThrowIfCancellationRequested();
                tally.Add(part.Parcel);
            }

            file.References.ToList().ForEach(tally.Add);
            var tables = (file.Refusal is null ? file.Chosen : file.Tables)
                .SelectMany(table => table.Plans.Take(10).Select(plan => Describe(table.Table, plan, name)));
            var outcomes = readers.OutcomesOf(file, cancel);
            var explained = file.Refusal is null ? null : outcomes.Explain(file.Refusal);
            var report = new Inspection(
                name, explained, file.Warnings, [.. tables], tally.Sample(), tally.Totals(), tally.Rejected,
                tally.Rejects)
            {
                Questions = outcomes.Questions(file.Refusal),
                NotCounted = tally.NotCounted,
            };
            return rehearsal.AddTo(report, file, tally.Sales + tally.NotCounted, options, zone);
        }
        catch (RefusalException refusal) when (refusal is not UsageException)
        {
            return new Inspection(
                name, refusal.InnerException?.Message ?? refusal.Message, [], [], tally.Sample(), tally.Totals(), 0, [])
            { Questions = new Outcomes(null, clock.GetUtcNow(), cancel).Questions(refusal) };
        }
    }
}
