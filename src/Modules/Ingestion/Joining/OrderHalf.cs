using System.Globalization;

namespace LiveInsight.Ingestion;

internal enum Side
{
    Orders = 0,
    Lines = 1,
}

/// <summary>
/// A row as its own table's plan read it: values under the fields' own names. Nothing else of it is kept.
/// </summary>
internal sealed class FieldValues : Dictionary<string, string>;

/// <summary>A table of orders with no items, or of lines with no date. Each needs the other.</summary>
/// <param name="Rows">By the order's id: its one row, or its lines.</param>
internal sealed record OrderHalf(Side Side, PlannedTable Table, Dictionary<string, List<FieldValues>> Rows)
{
    private const int MostRows = 2_000_000;

    /// <summary>Orders that count by themselves may never get lines, so keeping them must stay cheap.</summary>
    private const int MostOrdersWithTotals = 100_000;

    private static readonly Field[] OfItem = [Field.Product, Field.Sku, Field.Category, Field.UnitPrice];

    private static readonly Dictionary<Field, Field> OfWholeOrder = new()
    {
        [Field.Amount] = Field.OrderTotal,
        [Field.Discount] = Field.OrderDiscount,
        [Field.Tax] = Field.OrderTax,
    };

    /// <summary>Null for any other table.</summary>
    /// <param name="planWith">Plans a table as if it had a constant for this field.</param>
    public static OrderHalf? Of(PlannedTable table, Func<PlannedTable, Field, Plan> planWith)
    {
        if (table is not
            {
                IsEmpty: false, Table.Header: { IsMissing: false } header,
                Plans: [{ Layout: not { IsComplete: true } } first]
            }
            || first.Holds != Holds.Sales || table.Refusal is not (null or UnrecognisedException))
        {
            return null;
        }

        if (table.Refusal is null)
        {
            var mayGetLines = IsOfOrders(first) && table.Table.ExpectedRows <= MostOrdersWithTotals;
            return mayGetLines && ReportGrain.Of(table, isStreamed: false) == Grain.Order
                ? Read(Side.Orders, table, first)
                : null;
        }

        var evidence = table.EvidenceFor(header);
        bool AnyColumn(Func<string, bool> test) =>
            Enumerable.Range(0, header.Count).Any(column => evidence.Mostly(column, test));
        if (!first.Has(Field.Time)
            && !AnyColumn(value => TimeParser.Parse(value) is { HasDate: true, IsNumber: false }))
        {
            var lines = planWith(table, Field.Time);
            return lines.Refusal is null && lines.Has(Field.Transaction) && OfItem.Any(lines.Has)
                ? Read(Side.Lines, table, lines)
                : null;
        }

        // A table whose money was not found must be refused for that, and not left waiting for lines.
        var orders = planWith(table, Field.Amount);
        var hasMoney = AnyColumn(value => NumberText.Parse(value) is { Mark: not DecimalMark.Unsettled }
            && TimeParser.ParseClock(value) is null);
        if (orders.Refusal is UnrecognisedException || !IsOfOrders(orders) || orders.Has(Field.Quantity) || hasMoney)
        {
            return null;
        }

        return orders.Refusal is { } doubt ? throw doubt : Read(Side.Orders, table, orders);
    }

    private static bool IsOfOrders(Plan plan) =>
        plan.Sources.ContainsKey(Field.Transaction) && plan.Has(Field.Time) && !OfItem.Any(plan.Has);

    private static OrderHalf? Read(Side side, PlannedTable table, Plan plan)
    {
        var rows = new Dictionary<string, List<FieldValues>>(StringComparer.OrdinalIgnoreCase);
        var (cells, statuses, count) = (new Cells(plan, plan.Header), plan.NewStatuses(), 0);
        foreach (var record in table.Table.Read())
        {
            if (record.Problem is not null || record[0].Header != plan.Header || ++count > MostRows)
            {
                return Damaged(
                    table, record, record.Problem ?? $"Only up to {MostRows:N0} rows under one header can be joined.");
            }

            cells.Start(record[0]);
            var id = NameKey.Tidy(cells[Field.Transaction]).ToString();
            if (Words.IsTotal(id) || (id.Length == 0 && record[0].ToArray().Any(cell => Words.IsTotal(cell))))
            {
                continue;
            }

            var values = side == Side.Lines ? LineOf(cells, plan) : OrderOf(cells, plan);
            if (statuses.Of(cells[Field.Status]) is SaleStatus.NotCounted && !cells[Field.Status].IsEmpty)
            {
                values[Field.Status.Name()] = "void";
            }

            if (cells.Problem is not null || id.Length == 0)
            {
                return Damaged(table, record, cells.Problem ?? "It names no order.");
            }

            if (!rows.TryAdd(id, [values]))
            {
                rows[id].Add(values);
            }
        }

        // An id that comes back on another day or in another store does not tell which order a line is of.
        return side == Side.Orders && rows.Values.Any(order => order.Count > 1)
            ? null
            : new OrderHalf(side, table, rows);
    }

    /// <summary>A row that waited could not be rejected later, so it refuses a table that is of no other use.</summary>
    private static OrderHalf? Damaged(PlannedTable table, Record record, string problem) => table.Refusal is null
        ? null
        : throw new RefusalException(
            $"It holds orders, or their lines, to be joined with another table, but {table.Table.Unit} "
                + $"{record.Position} cannot be read. {problem}");

    private static FieldValues LineOf(Cells cells, Plan plan)
    {
        var values = Plain(cells, plan,
            field => field is not ((>= Field.Quantity and <= Field.Amount) or Field.Time or Field.Date));
        var money = Money.Read(cells, plan);
        (Field Field, long Value)[] figures =
        [
            (Field.Quantity, money.Quantity), (Field.UnitPrice, money.Price),
            (Field.Amount, money.Billed() ?? Column.Missing),
            (Field.Discount, money.Discount), (Field.Tax, money.Tax),
        ];
        foreach (var (field, value) in figures.Where(figure => figure.Value != Column.Missing))
        {
            values[field.Name()] = Exact.Format(value);
        }

        if ((cells.Currency ?? plan.Currency) is { } currency)
        {
            values.TryAdd(Field.Currency.Name(), currency);
        }

        return values;
    }

    private static FieldValues OrderOf(Cells cells, Plan plan)
    {
        var values = Plain(
            cells, plan, field => !field.IsNumber() || field is Field.Shipping or Field.Tip or Field.Fee);
        if (plan.Sources.ContainsKey(Field.Amount) && Money.Read(cells, plan) is { Amount: not Column.Missing } money)
        {
            // The total is what was billed for the goods, so what comes on top of it is put back for the order to take
            // off.
            var charges = new[] { Field.Shipping, Field.Tip }.Select(cells.Number)
                .Where(value => value != Column.Missing).Sum();
            foreach (var (field, value) in new[] { (Field.Amount, money.Amount + charges),
                (Field.Discount, money.Discount), (Field.Tax, money.Tax) })
            {
                values[OfWholeOrder[field].Name()] = Exact.Format(value);
            }
        }

        values.Remove(Field.Date.Name());
        if (cells.Time() is not { } time)
        {
            cells.Fail("It has no time.");
            return values;
        }

        var clock = EventTime.At(time.Micros).ToOffset(TimeSpan.FromSeconds(time.IsWallClock ? 0 : time.Offset));
        values[Field.Time.Name()] = clock.ToString(
            time.IsDateOnly ? "yyyy-MM-dd" : time.IsWallClock ? "yyyy-MM-dd'T'HH:mm:ss" : "yyyy-MM-dd'T'HH:mm:sszzz",
            CultureInfo.InvariantCulture);
        return values;
    }

    private static FieldValues Plain(Cells cells, Plan plan, Func<Field, bool> isWanted)
    {
        var values = new FieldValues();
        foreach (var field in plan.Sources.Keys.Concat(plan.Constants.Keys)
            .Where(field => field is not (Field.Transaction or Field.Status) && isWanted(field)))
        {
            var text = !field.IsNumber() ? RowMapper.Stored(field, cells[field]).ToString()
                : cells.Number(field) is not Column.Missing and var number ? Exact.Format(number)
                : "";
            if (text.Length > 0)
            {
                values[plan.NameOf(field)] = text;
            }
        }

        return values;
    }
}
