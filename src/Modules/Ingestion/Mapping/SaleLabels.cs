namespace LiveInsight.Ingestion;

/// <summary>Writes the words of a sale that stand for something else: its type, status, kind and holiday flag.</summary>
internal sealed class SaleLabels(Plan plan, Cells cells)
{
    private readonly Statuses statuses = plan.NewStatuses();
    private readonly bool statusIsFlag = StatusCheck.IsFlag(plan);

    private readonly bool typeIsFlag = plan.ColumnOf(Field.Type) is >= 0 and var column
        && plan.Header.Keys[column].Contains("isre", StringComparison.Ordinal);

    public static bool AreIn(Plan plan) =>
        plan.Has(Field.Type) || plan.Has(Field.Status) || plan.Has(Field.Holiday) || plan.Has(Field.Kind);

    /// <param name="dropsRefunded">A refund has no row of its own, so a sale that is marked as refunded nets to nothing.</param>
    public void Write(ColumnBatch batch, int row, Order? order, Money line, bool dropsRefunded)
    {
        if (cells[Field.Type] is { IsEmpty: false } type)
        {
            WriteType(batch, row, type);
        }

        if ((cells[Field.Status] is { IsEmpty: false } cell ? cell : order?[Field.Status]) is { IsEmpty: false } status)
        {
            var isSale = line.Billed() > 0 && batch[SaleLine.Type, row] != (long)SaleType.Return;
            WriteStatus(batch, row, status, dropsRefunded && isSale);
        }

        if (!cells[Field.Holiday].IsEmpty && cells.Flag(Field.Holiday) is { } holiday)
        {
            batch.SetName(SaleLine.Holiday, row, holiday ? "true" : "false");
        }

        // Shops have "kind" columns of their own, such as fruit or bread, and those are all goods.
        if (KindOf(cells[Field.Kind]) is { } kind)
        {
            batch.SetName(SaleLine.Kind, row, kind);
            batch[SaleLine.Provenance, row] |= (long)Provenance.StatedKind;
        }
    }

    /// <summary>One of <see cref="LineKinds"/>; null for any other word.</summary>
    public static string? KindOf(ReadOnlySpan<char> word) => word.IsEmpty ? null : Letters.Key(word) switch
    {
        "goods" => LineKinds.Goods,
        "shipping" or "postage" or "delivery" => LineKinds.Shipping,
        "giftcard" or "giftvoucher" or "giftcertificate" => LineKinds.GiftCard,
        "fee" or "servicecharge" or "surcharge" => LineKinds.Fee,
        _ => null,
    };

    private void WriteType(ColumnBatch batch, int row, ReadOnlySpan<char> word)
    {
        var type = !typeIsFlag ? Words.TypeOf(word) : cells.Flag(Field.Type) == true ? SaleType.Return : SaleType.NotStated;
        batch[SaleLine.Type, row] = (long)(type ?? default);
        if (type is null)
        {
            cells.Fail(Field.Type, "which is neither a sale nor a return. To count every record as it is signed, pass --map type=.");
        }
    }

    private void WriteStatus(ColumnBatch batch, int row, ReadOnlySpan<char> word, bool dropsRefunded)
    {
        var status = statusIsFlag ? FlaggedStatus(word) : statuses.Of(word);
        if (status is null)
        {
            cells.Fail($"Its status, '{Words.Shown(word)}', is not known as a sale or as none. List it under statuses.counted or "
                + "statuses.not_counted in the settings.");
        }
        else if (status == SaleStatus.NotCounted || (status == SaleStatus.Refunded && dropsRefunded))
        {
            batch[SaleLine.VoidStatus, row] = KeyHash.Of(Letters.Key(word));
            if (batch.GetText(SaleLine.Transaction, row) is null)
            {
                cells.Fail($"Its status, '{Words.Shown(word)}', says that it was cancelled, unpaid or paid back. To count such "
                    + "records, pass --map status=.");
            }
        }
    }

    /// <summary>A column such as "Cancelled at" holds a time where it holds anything.</summary>
    private SaleStatus? FlaggedStatus(ReadOnlySpan<char> word) => Words.FlagOf(word) switch
    {
        true => SaleStatus.NotCounted,
        false => SaleStatus.Counted,
        null => TimeParser.Parse(word) is { HasDate: true } ? SaleStatus.NotCounted : statuses.Of(word),
    };
}
