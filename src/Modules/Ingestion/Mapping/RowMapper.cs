namespace LiveInsight.Ingestion;

/// <summary>Writes rows of one header into a batch, as a plan says.</summary>
internal sealed class RowMapper
{
    private readonly (Field Field, Column Column)[] names;
    private readonly (Field Field, Column Column)[] numbers;
    private readonly Column[] sumsOfRecord;
    private readonly CellAbove[] namesAbove;
    private readonly Lazy<IDeviceHasher> hasher;
    private readonly int longestField;
    private readonly bool hasZone;
    private readonly bool hasOccurrence;
    private readonly bool hasUpdatedAt;
    private readonly SaleLabels? labels;
    private readonly Exchanges exchanges = new();
    private readonly SplitPayments splitPayments = new();

    public RowMapper(Plan plan, Header header, Lazy<IDeviceHasher> hasher, LimitSettings limits)
    {
        (Plan, Cells, this.hasher, longestField) = (plan, new Cells(plan, header), hasher, limits.FieldLength);
        Schema = plan.Holds.Schema();
        var direct = Fields.Of(plan.Holds).Where(plan.Has)
            .Select(field =>
                (Field: field, Column: Schema?.Fields.FirstOrDefault(column => column.Name == field.Name())!))
            .Where(pair => pair.Column is not null
                && pair.Field is not ((>= Field.Quantity and <= Field.Type) or Field.Holiday or Field.Kind
                    or Field.Device)).ToList();
        names = [.. direct.Where(pair => !pair.Field.IsNumber())];
        namesAbove = [.. names.Select(_ => new CellAbove())];
        numbers = [.. direct.Where(pair => pair.Field.IsNumber())];
        sumsOfRecord = [.. numbers.Where(pair => IsSumOfRecord(plan, pair.Field)).Select(pair => pair.Column)];
        (hasZone, hasOccurrence, HasOrders) =
            (plan.Has(Field.TimeZone), plan.Has(Field.Occurrence), plan.HasOrderFields);
        hasUpdatedAt = plan.Has(Field.UpdatedAt);
        IsOrderWithUpdates = hasUpdatedAt && plan.Has(Field.Transaction) && plan.Instructions.Lines != LineRule.Add
            && !((Field[])[Field.Sku, Field.Product, Field.Category, Field.LineId]).Any(plan.Has);
        labels = SaleLabels.AreIn(plan) ? new SaleLabels(plan, Cells) : null;
    }

    public Plan Plan { get; }

    public Cells Cells { get; }

    /// <summary>Null for reference data.</summary>
    public EventSchema? Schema { get; }

    public bool HasOrders { get; }

    /// <inheritdoc cref="SaleLabels.Unpaid"/>
    public IEnumerable<KeyValuePair<string, int>> Unpaid => labels?.Unpaid ?? [];

    /// <summary>A row is a whole order, with no items, and says when it last changed.</summary>
    public bool IsOrderWithUpdates { get; }

    /// <summary>An earlier line of the same record has taken the sums that the record states once.</summary>
    public bool IsFurtherLine { get; set; }

    /// <summary>Adds the row to the batch, unless that leaves a <see cref="Cells.Problem"/>.</summary>
    /// <param name="isVersion">The row's message states its whole transaction.</param>
    public void Write(Row source, ColumnBatch batch, Order? order, bool isVersion)
    {
        Cells.Start(source);
        var row = WriteShared(batch, order);
        long refund = 0;
        if (Plan.Holds == Holds.Sales)
        {
            refund = WriteSale(batch, row, order, isVersion);
        }
        else if (Plan.Holds == Holds.Sightings)
        {
            WriteDevice(batch, row);
        }
        else if (Plan.Has(Field.Direction) && Words.IsBlank(Cells[Field.Direction]))
        {
            Cells.Fail("It has no direction. Give in or out.");
        }

        if (Cells.Problem is not null)
        {
            batch.RemoveLastRow();
        }
        else if (Plan.Holds == Holds.Sales)
        {
            FinishSale(batch, row, refund, order);
        }
    }

    /// <summary>A row that sums up others says so in some cell, and has no time, receipt or item of its own.</summary>
    public bool IsTotalRow(Row row)
    {
        Cells.Start(row);
        bool IsStated(Field field) => Plan.Sources.ContainsKey(field) && !Words.IsBlankValue(Cells[field]);
        bool HasOwn(Field field) =>
            IsStated(field) && !Words.MentionsTotal(Cells[field]) && Cells[field].ContainsAnyInRange('0', '9');

        var namesItem = IsStated(Field.Product) && !Words.IsTotal(Cells[Field.Product])
            && Words.MentionsTotal(Cells[Field.Product]);
        var saysTotal = Enumerable.Range(0, row.Count).Any(column => Words.MentionsTotal(row[column]));
        var isPlainTotal = Enumerable.Range(0, row.Count).Any(column => Words.IsTotal(row[column]));
        var hasTime = Plan.Sources.ContainsKey(Field.Time) && Cells.Time() is not null;
        return !hasTime
            && (isPlainTotal || (saysTotal && !namesItem && !HasOwn(Field.Transaction) && !HasOwn(Field.Time)));
    }

    /// <summary>
    /// A tip, a fee or the like that stands beside a nested list of lines, and so is not each line's.
    /// </summary>
    private static bool IsSumOfRecord(Plan plan, Field field) =>
        (field is Field.Tip or Field.Shipping or Field.Fee or Field.Cost || field.IsSpare())
        && plan.Header.LinesPrefix is not null && plan.ColumnOf(field) is >= 0 and var column
        && !plan.Header.IsLine(column);

    private static void WriteClock(ColumnBatch batch, int row, Moment time)
    {
        batch.Put(EventColumns.UtcOffset, row, time.Offset);
        if (batch.Schema == SaleLine.Schema && time.IsWallClock)
        {
            var how = time.IsDateOnly ? Provenance.DateOnly
                : time.IsBusinessDate ? Provenance.BusinessDate
                : Provenance.None;
            batch.Put(SaleLine.Provenance, row, (long)how);
        }
    }

    /// <summary>Adds the rows that a sound line brings with it.</summary>
    private void FinishSale(ColumnBatch batch, int row, long refund, Order? order)
    {
        if (labels is not null)
        {
            exchanges.Note(batch, row, BilledAt(batch, row) ?? 0);
        }

        var refundedTax = batch[SaleLine.Tax, row];
        var billed = batch[SaleLine.Amount, row];
        if (SplitPayments.MayBeIn(Cells[Field.Payment]) && BilledAt(batch, row) is { } whole)
        {
            splitPayments.Divide(batch, Cells[Field.Payment], whole);
        }

        if (refund > 0)
        {
            WriteRefund(batch, row, refund, billed > 0 ? (decimal)refund / billed : 0, refundedTax, order!);
        }
    }

    private static long? BilledAt(ColumnBatch batch, int row) =>
        new Money(batch[SaleLine.Quantity, row], batch[SaleLine.UnitPrice, row], batch[SaleLine.Amount, row], 0, 0)
            .Billed();

    private int WriteShared(ColumnBatch batch, Order? order)
    {
        var row = batch.AddRows();
        var moment = Cells.Time();
        if (moment is { } time)
        {
            batch[EventColumns.Time, row] = time.Micros;
            batch[EventColumns.IsWallClock, row] = time.IsWallClock ? 1 : 0;
            WriteClock(batch, row, time);
        }
        else if (Plan.CountedAt is { } counted)
        {
            batch.SetInstant(row, counted);
        }

        if (((hasZone ? Cells.Zone() : null) ?? moment?.Zone) is { } zone)
        {
            batch.SetName(EventColumns.TimeZone, row, zone.Id);
        }

        for (var index = 0; index < names.Length; index++)
        {
            var (field, column) = names[index];
            var text = Cells[field];
            text = text.IsEmpty && order is not null ? order[field] : text;
            if (!text.IsEmpty && !namesAbove[index].TryRepeat(text, batch, column, row))
            {
                WriteName(batch, row, field, column, text);
                namesAbove[index].Note(Cells.Problem is null ? text : default, batch, column, row);
            }
        }

        foreach (var (field, column) in numbers)
        {
            batch[column, row] = Cells.Number(field);
        }

        foreach (var column in IsFurtherLine ? sumsOfRecord : [])
        {
            batch.Put(column, row, column.Unset);
        }

        if (hasUpdatedAt)
        {
            batch.Put(SaleLine.UpdatedAt, row, Cells.UpdatedAt());
        }

        if (hasOccurrence && Cells.Number(Field.Occurrence) is not Column.Missing and var occurrence)
        {
            batch[EventColumns.Occurrence, row] = occurrence / Exact.Scale;
            if (occurrence < Exact.Scale || occurrence % Exact.Scale != 0)
            {
                Cells.Fail(Field.Occurrence, "which is not a whole number from 1.");
            }
        }

        return row;
    }

    private void WriteName(ColumnBatch batch, int row, Field field, Column column, ReadOnlySpan<char> text)
    {
        if (text.Length > longestField)
        {
            Cells.Fail(
                $"{field.Name()} is longer than {longestField:N0} characters. If that is right, "
                + $"raise limits.field_length.");
        }
        else
        {
            batch.SetName(column, row, Stored(field, text));
        }
    }

    /// <summary>What is kept of a name: nothing of a person's, and no card digits.</summary>
    internal static ReadOnlySpan<char> Stored(Field field, ReadOnlySpan<char> text) => field switch
    {
        _ when Words.IsBlank(text) => default,
        Field.Customer when Words.IsPerson(text) => default,
        Field.Seller when text.Contains('@') => default,
        Field.Payment => NameText.Clean(Words.WithoutCardDigits(text)),
        _ => NameText.Clean(text),
    };

    private void WriteDevice(ColumnBatch batch, int row)
    {
        var id = Cells[Field.Device];
        if (Words.IsBlank(id) || id.Length > longestField)
        {
            Cells.Fail("It has no device, or one longer than limits.field_length. Give a MAC address or another id.");
        }
        else
        {
            hasher.Value.SetDevice(batch, row, NameKey.Tidy(id));
        }
    }

    /// <summary>Gives the part of the line that its order says was refunded.</summary>
    private long WriteSale(ColumnBatch batch, int row, Order? order, bool isVersion)
    {
        var line = Money.Read(Cells, Plan);
        long refund = 0;
        if (order is { Problem: { } problem })
        {
            Cells.Fail(problem);
        }
        else if (order is not null)
        {
            (line, refund) = order.Share(line, Plan);
            order.CountChargesOnce(batch, row);
        }

        if (line.Price == Column.Missing && IsSubtotal())
        {
            Cells.Fail(
                "It looks like a total of other rows, which would count them twice. If it is a sale, give it a unit "
                    + "price or a sku.");
        }

        if (Plan.SalesHaveQuantity && line.Quantity is 0 or Column.Missing)
        {
            Cells.Fail("No goods went out, so it is a purchase or a delivery, and no sale.");
        }

        if (Plan.Instructions.Negatives == Negatives.Reject && line.Billed() < 0)
        {
            Cells.Fail("Its amount is negative. To keep such records, pass --set negatives=keep.");
        }

        batch.Put(SaleLine.Quantity, row, line.Quantity);
        batch.Put(SaleLine.UnitPrice, row, line.Price);
        batch.Put(SaleLine.Amount, row, line.Amount);
        batch.Put(SaleLine.Discount, row, line.Discount);
        batch.Put(SaleLine.Tax, row, line.Tax);
        WriteCurrency(batch, row, order);
        labels?.Write(batch, row, order, line, Plan.DropsRefunded || (isVersion && !Plan.Has(Field.Refunded)));
        return refund;
    }

    private bool IsSubtotal()
    {
        var named = false;
        foreach (var (field, _) in names)
        {
            if (field is Field.Transaction or Field.Store or Field.Product or Field.Category or Field.Sku
                && Words.IsTotal(Cells[field]))
            {
                return field == Field.Sku || Cells[Field.Sku].IsEmpty;
            }

            named |= Plan.Sources.ContainsKey(field) && !Cells[field].IsEmpty;
        }

        // With no time column to be missing from, a bare sum under named rows would pass for a sale.
        return !named && Plan.Constants.ContainsKey(Field.Time)
            && names.Any(name => Plan.Sources.ContainsKey(name.Field));
    }

    private void WriteCurrency(ColumnBatch batch, int row, Order? order)
    {
        var stated = Cells[Field.Currency] is { IsEmpty: false } cell ? cell : order?[Field.Currency];
        if (!Words.IsBlankValue(stated))
        {
            var code = Currencies.TryFind(stated, out var known) ? known : stated.ToString().ToUpperInvariant();
            WriteName(batch, row, Field.Currency, SaleLine.Currency, code ?? stated);
        }
        else if ((Cells.Currency ?? Plan.Currency) is { } shown)
        {
            batch.SetName(SaleLine.Currency, row, shown);
        }
    }

    /// <summary>
    /// The export gives a refund no row and no date, so it becomes a return at the time of the order.
    /// </summary>
    /// <param name="part">The refunded share of the sale's line.</param>
    private void WriteRefund(ColumnBatch batch, int sale, long refund, decimal part, long tax, Order order)
    {
        var row = WriteShared(batch, order);
        Array.ForEach(numbers, number => batch.Put(number.Column, row, number.Column.Unset));
        WriteCurrency(batch, row, order);
        batch.SetName(SaleLine.Transaction, row, $"{Cells[Field.Transaction]} refund");
        batch[SaleLine.Type, row] = (long)SaleType.Return;
        batch[SaleLine.Amount, row] = refund;
        batch[SaleLine.Quantity, row] = order.IsFullyRefunded ? batch[SaleLine.Quantity, sale] : 0;
        batch[SaleLine.Tax, row] = part == 1 ? tax : Exact.From(Math.Round(Exact.ToDecimal(tax) * part, 2));
        batch.Put(SaleLine.VoidStatus, row, batch[SaleLine.VoidStatus, sale]);
        batch.Put(SaleLine.Cost, row, order.IsFullyRefunded ? batch[SaleLine.Cost, sale] : Column.Missing);
        batch.Put(SaleLine.UnitCost, row, batch[SaleLine.UnitCost, sale]);
    }
}
