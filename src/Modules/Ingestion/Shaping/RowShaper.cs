namespace LiveInsight.Ingestion;

/// <summary>
/// Does for the rows of one header what a layout says beyond naming columns: it fills continuation rows, sorts out the
/// rows that are no sales, and adds the columns that the map needs and the table lacks. The planner then finds those by
/// name, like any other.
/// </summary>
internal sealed class RowShaper
{
    /// <summary>The column that holds a row's tax if <see cref="RowSettings.TaxOnTop"/> says so.</summary>
    private const string TaxOnTop = "[tax on top]";

    /// <summary>The column that repeats a row's amount if <see cref="RowSettings.AllTax"/> says so.</summary>
    private const string TaxOfRow = "[tax of row]";

    /// <summary>The column that takes a row's price if <see cref="RowSettings.Tips"/> says so.</summary>
    private const string TipOfRow = "[tip of row]";

    private readonly Header source;
    private readonly List<Fallback> fallbacks = [];
    private readonly Continuation? continuation;
    private readonly RowRules? rules;
    private readonly int type;
    private readonly int status;
    private readonly int tax;
    private readonly int taxOnTop;
    private readonly int amount;
    private readonly int tip;
    private readonly int price;
    private readonly int quantity;

    private RowShaper(Header source, Layout? layout, Instructions instructions)
    {
        this.source = source;
        int Find(string names) => Layout.Find(source, layout?.Translate(names) ?? names);
        string Mapped(Field field) => instructions.Map.GetValueOrDefault(field, "");

        List<string> names = [.. source.Names];
        foreach (var part in FallbackParts(instructions, source))
        {
            var choices = MapText.Fallbacks(part);
            var constant = NumberText.Parse(choices[^1]) is null ? null : choices[^1];
            int[] columns = [.. choices.Select(Find).Where(column => column >= 0)];
            if (columns.Length > 0 || constant is not null)
            {
                fallbacks.Add(new Fallback(columns, constant));
                names.Add(part);
            }
        }

        var rows = layout?.Rows;
        (string Name, int? Conditions)[] labels =
            [
            (Mapped(Field.Type), rows?.Refunds.Count), (Mapped(Field.Status), rows?.Voids.Count),
            (TaxOnTop, rows?.TaxOnTop.Count), (TaxOfRow, rows?.AllTax.Count), (TipOfRow, rows?.Tips.Count),
        ];
        names.AddRange(labels.Where(label => label is { Conditions: > 0, Name.Length: > 0 } && Find(label.Name) < 0)
            .Select(label => label.Name));
        Header = new Header(names, source.LinesPrefix) { FavoursPoint = source.FavoursPoint, IsShaped = true };
        (type, status) = (Layout.Find(Header, Mapped(Field.Type)), Layout.Find(Header, Mapped(Field.Status)));
        (tax, taxOnTop) = (Layout.Find(Header, Mapped(Field.Tax)), Header.IndexOf(TaxOnTop));
        amount = Layout.Find(Header, Mapped(Field.Amount));
        (price, quantity) = (Layout.Find(Header, Mapped(Field.UnitPrice)), Layout.Find(Header, Mapped(Field.Quantity)));
        tip = Header.IndexOf(TipOfRow);

        rules = rows is null ? null : new RowRules(rows, Find);
        if (rows is { Continued.Count: > 0 })
        {
            var time = Find(Mapped(instructions.Map.ContainsKey(Field.Date) ? Field.Date : Field.Time));
            continuation = new Continuation(Find(Mapped(Field.Transaction)), time, rows.Continued.Select(Find));
        }
    }

    /// <summary>Of the shaped rows.</summary>
    public Header Header { get; }

    /// <summary>A row depends on those before it, so reading cannot start in the middle.</summary>
    public bool HasMemory => continuation is not null;

    /// <summary>Null when the rows need nothing done to them.</summary>
    public static RowShaper? For(Header header, Planner planner)
    {
        if (header.IsMissing)
        {
            return null;
        }

        var layout = planner.LayoutFor(header);
        var instructions = layout is null ? planner.Stated : planner.Stated.Over(layout.Instructions);
        return layout?.Rows is not null || FallbackParts(instructions, header).Any()
            ? new RowShaper(header, layout, instructions)
            : null;
    }

    /// <summary>False for a row that is no record.</summary>
    /// <param name="above">For <see cref="Continuation"/>; null before the first row.</param>
    /// <param name="problem">Why the row is rejected, if it is.</param>
    public bool Shape(Row row, ref Row? above, out string? problem)
    {
        problem = null;
        row.Resize(source.Count);
        continuation?.Fill(row, ref above);
        if (rules?.IsRepeat(row) == true)
        {
            return false;
        }

        // A total under the table meets no rule, and is for the mapper to recognise.
        problem = rules?.WhyNoSale(row) is { } reason
            && !Words.IsTotal(row.ToArray().FirstOrDefault(cell => cell.Length > 0)) ? reason : null;
        fallbacks.ForEach(fallback => fallback.AddTo(row));
        row.Resize(Header.Count);
        row.Header = Header;
        if (rules is not null)
        {
            Label(row, rules);
        }

        return true;
    }

    private static IEnumerable<string> FallbackParts(Instructions instructions, Header header) =>
        instructions.Map.Values
        .Where(text => Layout.Find(header, text) < 0).SelectMany(MapText.Parts)
        .Where(part => MapText.Fallbacks(part).Length > 1).Distinct();

    private void Label(Row row, RowRules rules)
    {
        var (isRefund, isVoid) = (rules.IsRefund(row), rules.IsVoid(row));
        if (taxOnTop >= 0 && rules.HasTaxOnTop(row))
        {
            row.Set(taxOnTop, row[tax], row.IsNumber(tax));
        }

        // The row stays, as it may be the one that states its order's sums.
        if (price >= 0 && quantity >= 0 && rules.IsTip(row))
        {
            row.Set(tip, row[price], row.IsNumber(price));
            row.Set(price, "0");
            row.Set(quantity, "0");
        }

        if (tax >= 0 && rules.IsAllTax(row))
        {
            row.Set(tax, row[amount], row.IsNumber(amount));
        }

        if (type >= 0 && rules.UnlistedWord(row) is { } word)
        {
            row.Set(type, word);
        }

        if (isRefund && type >= 0)
        {
            row.Set(type, "return");
        }

        if (isVoid && status >= 0)
        {
            row.Set(status, rules.VoidWord(row));
        }
    }

    private sealed record Fallback(int[] Columns, string? Constant)
    {
        public void AddTo(Row row)
        {
            var filled = Columns.FirstOrDefault(column => !Words.IsBlankValue(row[column]), -1);
            row.Add(filled >= 0 ? row[filled] : Constant, filled < 0 || row.IsNumber(filled));
        }
    }
}
