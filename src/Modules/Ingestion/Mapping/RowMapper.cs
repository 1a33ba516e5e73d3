namespace LiveInsight.Ingestion;

/// <summary>Writes rows of one header into a batch, as a plan says.</summary>
internal sealed class RowMapper
{
    private readonly (Field Field, Column Column)[] names;
    private readonly (Field Field, Column Column)[] numbers;
    private readonly CellAbove[] namesAbove;
    private readonly Lazy<IDeviceHasher> hasher;
    private readonly int longestField;
    private readonly bool hasZone;
    private readonly bool hasOccurrence;
    private readonly bool hasLabels;

    public RowMapper(Plan plan, Header header, Lazy<IDeviceHasher> hasher, LimitSettings limits)
    {
        (Plan, Cells, this.hasher, longestField) = (plan, new Cells(plan, header), hasher, limits.FieldLength);
        Schema = plan.Holds.Schema();
        var direct = Fields.Of(plan.Holds).Where(plan.Has)
            .Select(field => (Field: field, Column: Schema?.Fields.FirstOrDefault(column => column.Name == field.Name())!))
            .Where(pair => pair.Column is not null
                && pair.Field is not ((>= Field.Quantity and <= Field.Type) or Field.Holiday or Field.Device)).ToList();
        names = [.. direct.Where(pair => !pair.Field.IsNumber())];
        namesAbove = [.. names.Select(_ => new CellAbove())];
        numbers = [.. direct.Where(pair => pair.Field.IsNumber())];
        (hasZone, hasOccurrence, HasOrders) = (plan.Has(Field.TimeZone), plan.Has(Field.Occurrence), plan.HasOrderFields);
        hasLabels = plan.Has(Field.Type) || plan.Has(Field.Status) || plan.Has(Field.Holiday);
    }

    public Plan Plan { get; }

    public Cells Cells { get; }

    /// <summary>Null for reference data.</summary>
    public EventSchema? Schema { get; }

    public bool HasOrders { get; }

    /// <summary>Adds the row to the batch, unless that leaves a <see cref="Cells.Problem"/>.</summary>
    public void Write(Row source, ColumnBatch batch, Order? order)
    {
        Cells.Start(source);
        var row = WriteShared(batch, order);
        long refund = 0;
        if (Plan.Holds == Holds.Sales)
        {
            refund = WriteSale(batch, row, order);
        }
        else if (Plan.Holds == Holds.Sightings)
        {
            WriteDevice(batch, row);
        }

        if (Cells.Problem is not null)
        {
            batch.RemoveLastRow();
        }
        else if (refund > 0)
        {
            WriteRefund(batch, row, refund, order!);
        }
    }

    /// <summary>A row that sums up others has no time, and says so in some cell.</summary>
    public bool IsTotalRow(Row row)
    {
        Cells.Start(row);
        return (!Plan.Sources.ContainsKey(Field.Time) || Cells.Time() is null)
            && Enumerable.Range(0, row.Count).Any(column => Words.MentionsTotal(row[column]));
    }

    private int WriteShared(ColumnBatch batch, Order? order)
    {
        var row = batch.AddRows();
        var moment = Cells.Time();
        if (moment is { } time)
        {
            batch[EventColumns.Time, row] = time.Micros;
            batch[EventColumns.IsWallClock, row] = time.IsWallClock ? 1 : 0;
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
            Cells.Fail($"{field.Name()} is longer than {longestField:N0} characters. If that is right, raise limits.field_length.");
        }
        else
        {
            batch.SetName(column, row, Stored(field, text));
        }
    }

    /// <summary>What is kept of a name: nothing of a person's, and no card digits.</summary>
    private static ReadOnlySpan<char> Stored(Field field, ReadOnlySpan<char> text) => field switch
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
    private long WriteSale(ColumnBatch batch, int row, Order? order)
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
                "It looks like a total of other rows, which would count them twice. If it is a sale, give it a unit price or a sku.");
        }

        if (Plan.Instructions.Negatives == Negatives.Reject && line.Billed() < 0)
        {
            Cells.Fail("Its amount is negative. To keep such records, pass --set negatives=keep.");
        }

        Put(batch, SaleLine.Quantity, row, line.Quantity);
        Put(batch, SaleLine.UnitPrice, row, line.Price);
        Put(batch, SaleLine.Amount, row, line.Amount);
        Put(batch, SaleLine.Discount, row, line.Discount);
        Put(batch, SaleLine.Tax, row, line.Tax);
        WriteCurrency(batch, row, order);
        if (hasLabels)
        {
            WriteLabels(batch, row, order, line);
        }

        return refund;
    }

    /// <summary>A column that is never written takes no memory.</summary>
    private static void Put(ColumnBatch batch, Column column, int row, long value)
    {
        if (value != column.Unset)
        {
            batch[column, row] = value;
        }
    }

    private bool IsSubtotal()
    {
        var named = false;
        foreach (var (field, _) in names)
        {
            if (field is Field.Transaction or Field.Store or Field.Product or Field.Category or Field.Sku && Words.IsTotal(Cells[field]))
            {
                return field == Field.Sku || Cells[Field.Sku].IsEmpty;
            }

            named |= Plan.Sources.ContainsKey(field) && !Cells[field].IsEmpty;
        }

        // With no time column to be missing from, a bare sum under named rows would pass for a sale.
        return !named && Plan.Constants.ContainsKey(Field.Time) && names.Any(name => Plan.Sources.ContainsKey(name.Field));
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

    private void WriteLabels(ColumnBatch batch, int row, Order? order, Money line)
    {
        if (Cells[Field.Type] is { IsEmpty: false } word)
        {
            var type = !IsFlag(Field.Type, "isre") ? Words.TypeOf(word)
                : Cells.Flag(Field.Type) == true ? SaleType.Return
                : SaleType.NotStated;
            batch[SaleLine.Type, row] = (long)(type ?? default);
            if (type is null)
            {
                Cells.Fail(Field.Type, "which is neither a sale nor a return. To count every record as it is signed, pass --map type=.");
            }
        }

        if ((Cells[Field.Status] is { IsEmpty: false } cell ? cell : order?[Field.Status]) is { IsEmpty: false } stated)
        {
            var status = IsFlag(Field.Status, "void", "cancel", "storn") && Words.FlagOf(stated) == true
                ? SaleStatus.Void
                : Words.StatusOf(stated);
            if (status == SaleStatus.Void || (status == SaleStatus.Refunded && Plan.DropsRefunded && line.Billed() > 0))
            {
                Cells.Fail($"Its status, '{Words.Shown(stated)}', says that it was cancelled or paid back. To count such records, pass "
                    + "--map status=.");
            }
        }

        if (!Cells[Field.Holiday].IsEmpty && Cells.Flag(Field.Holiday) is { } holiday)
        {
            batch.SetName(SaleLine.Holiday, row, holiday ? "true" : "false");
        }
    }

    /// <summary>The column asks a question, as <c>is_return</c> does, and its cells say yes or no.</summary>
    private bool IsFlag(Field field, params ReadOnlySpan<string> stems)
    {
        foreach (var stem in Plan.ColumnOf(field) >= 0 ? stems : [])
        {
            if (Plan.Header.Keys[Plan.ColumnOf(field)].Contains(stem, StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The export gives a refund no row and no date, so it becomes a return at the time of the order.</summary>
    private void WriteRefund(ColumnBatch batch, int sale, long refund, Order order)
    {
        var row = WriteShared(batch, order);
        Array.ForEach(numbers, number => batch.Put(number.Column, row, number.Column.Unset));
        WriteCurrency(batch, row, order);
        batch.SetName(SaleLine.Transaction, row, $"{Cells[Field.Transaction]} refund");
        batch[SaleLine.Type, row] = (long)SaleType.Return;
        batch[SaleLine.Amount, row] = refund;
        batch[SaleLine.Quantity, row] = order.IsFullyRefunded ? batch[SaleLine.Quantity, sale] : 0;
        var part = batch[SaleLine.Amount, sale] is > 0 and var amount ? (decimal)refund / amount : 0;
        batch[SaleLine.Tax, row] = part == 1
            ? batch[SaleLine.Tax, sale]
            : Exact.From(Math.Round(Exact.ToDecimal(batch[SaleLine.Tax, sale]) * part, 2));
    }
}
