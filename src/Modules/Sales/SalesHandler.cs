using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>What revenue, a return and a transaction mean.</summary>
internal sealed class SalesHandler(
    IViewEngine engine, ISaleModel model, SellerHasher sellers, RetentionSettings retention, TimeProvider time)
    : IEventHandler, IHistoryObserver
{
    private static readonly Column[] Signed =
        [.. Fields.Where(field => field.IsNegativeOnReturn).Select(field => field.Column), .. OwnSums];

    public IFactViews Views { get; } = engine.For(SalesFacts.Declare(model));

    public EventSchema Schema => SaleLine.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        var hasOrigins = events.Has(EventColumns.Origin);
        var hasCosts = events.Has(Cost) || events.Has(UnitCost);
        var firstKeptDay = retention.FirstKeptDay(Schema, time.GetUtcNow());
        for (var row = 0; row < events.Count; row++)
        {
            if (events[EventColumns.Day, row] < firstKeptDay)
            {
                reject(row,
                    "It is older than retention.sales keeps, so it cannot be told from a duplicate. "
                    + "Lengthen that setting to load it.");
                continue;
            }

            // A void need not say what it voids.
            if (events[VoidStatus, row] != 0 && events[Amount, row] == Column.Missing
                && WorkOutAmount(events, row) is not null)
            {
                events[Amount, row] = 0;
            }

            if (events[Amount, row] == Column.Missing && WorkOutAmount(events, row) is { } problem)
            {
                reject(row, problem);
                continue;
            }

            var type = (SaleType)events[SaleLine.Type, row];
            if (type == SaleType.Return)
            {
                MakeNegative(events, row);
            }

            if (type is SaleType.Return or SaleType.Exchange || (type == SaleType.NotStated && events[Amount, row] < 0))
            {
                events[IsReturn, row] = 1;
            }

            if (hasCosts && !TryWorkOutCost(events, row))
            {
                reject(row, "Quantity × unit cost has more than twelve digits before the point. Check both.");
            }

            if (hasOrigins && events.GetText(Transaction, row) is not null)
            {
                events[EventColumns.Origin, row] = 0;
            }
        }
    }

    public void Group(ColumnBatch events) => TransactionKeys.Write(events);

    public void Enrich(ColumnBatch events, ReferenceSnapshot reference)
    {
        sellers.Apply(events);
        SaleEnricher.Enrich(events, reference);
    }

    public IPendingChanges Aggregate(ColumnBatch events) => Views.Aggregate(events);

    public void Replace(IStoreWriter store, ColumnBatch before, ColumnBatch after) =>
        Views.Replace(store, before, after);

    /// <summary>The views have followed already, in <see cref="Replace"/>.</summary>
    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
    }

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (kind == Schema)
        {
            Views.Rebuild(store, days);
        }
    }

    /// <summary>quantity × unit price − discount + tax. Gives the reason when that cannot be done.</summary>
    private static string? WorkOutAmount(ColumnBatch events, int row)
    {
        var (quantity, price) = (events[Quantity, row], events[UnitPrice, row]);
        if (quantity == Column.Missing || price == Column.Missing)
        {
            return $"It has no amount, and no {(price == Column.Missing ? "unit price" : "quantity")} to work one out "
                + $"from. Fill in either.";
        }

        if (!Exact.TryMultiply(quantity, price, out var gross))
        {
            return "Quantity × unit price has more than twelve digits before the point. Check both.";
        }

        // Sources write a refunded line's discount and tax with either sign; both belong on the side of the line.
        if (gross < 0)
        {
            SetNegative(events, Discount, row);
            SetNegative(events, Tax, row);
        }

        events[Amount, row] = gross - events[Discount, row] + events[Tax, row];
        return null;
    }

    /// <summary>Goods that come back take their cost back, whichever sign the source gave it.</summary>
    private static bool TryWorkOutCost(ColumnBatch events, int row)
    {
        var (quantity, unitCost) = (events[Quantity, row], events[UnitCost, row]);
        if (events[Cost, row] == Column.Missing && unitCost != Column.Missing && quantity != Column.Missing)
        {
            var fits = Exact.TryMultiply(quantity, Math.Abs(unitCost), out var cost);
            events[Cost, row] = fits ? cost : Column.Missing;
            if (!fits)
            {
                return false;
            }
        }

        if (events[Amount, row] < 0 || quantity is < 0 and not Column.Missing)
        {
            SetNegative(events, Cost, row);
        }

        return true;
    }

    private static void MakeNegative(ColumnBatch events, int row)
    {
        foreach (var column in Signed)
        {
            SetNegative(events, column, row);
        }
    }

    private static void SetNegative(ColumnBatch events, Column column, int row)
    {
        if (events[column, row] > 0)
        {
            events[column, row] = -events[column, row];
        }
    }
}
