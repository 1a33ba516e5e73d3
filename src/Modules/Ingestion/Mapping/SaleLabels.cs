namespace LiveInsight.Ingestion;

/// <summary>
/// Writes the words of a sale that stand for something else: its type, status, kind and holiday flag.
/// </summary>
internal sealed class SaleLabels(Plan plan, Cells cells)
{
    private readonly Statuses statuses = plan.NewStatuses();
    private readonly bool typeIsFlag = IsFlag(plan);

    /// <summary>Of the status's own column, and then of each further one.</summary>
    private readonly bool[] statusIsFlag =
        [.. plan.Sources.GetValueOrDefault(Field.Status)?.Columns.Select(
            column => Statuses.IsFlag(plan.Header.Keys[column])) ?? [false]];

    /// <summary>How many lines each status has kept from counting, but for those that plainly cancel a sale.</summary>
    public Dictionary<string, int> Unpaid { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The type's column asks a question, as <c>is_return</c> does.</summary>
    public static bool IsFlag(Plan plan) =>
        plan.ColumnOf(Field.Type) is >= 0 and var column
            && plan.Header.Keys[column].Contains("isre", StringComparison.Ordinal);

    public static bool AreIn(Plan plan) =>
        plan.Has(Field.Type) || plan.Has(Field.Status) || plan.Has(Field.Holiday) || plan.Has(Field.Kind);

    /// <param name="dropsRefunded">
    /// A refund has no row of its own, so a sale that is marked as refunded nets to nothing.
    /// </param>
    public void Write(ColumnBatch batch, int row, Order? order, Money line, bool dropsRefunded)
    {
        if (cells[Field.Type] is { IsEmpty: false } type)
        {
            WriteType(batch, row, type);
        }

        // Any one of several statuses, such as the order's and the payment's, can keep a row from counting.
        dropsRefunded &= line.Billed() > 0 && batch[SaleLine.Type, row] != (long)SaleType.Return;
        for (var index = 0; index < statusIsFlag.Length; index++)
        {
            var status = index > 0 ? cells.Further(Field.Status, index - 1)
                : cells[Field.Status] is { IsEmpty: false } cell ? cell
                : order?[Field.Status];
            if (!status.IsEmpty
                && (statuses.Of(status, statusIsFlag[index]) is var meaning && (index == 0 || meaning is not null)))
            {
                WriteStatus(batch, row, status, meaning, dropsRefunded);
            }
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
        var type = !typeIsFlag ? Words.TypeOf(word)
            : cells.Flag(Field.Type) == true ? SaleType.Return
            : SaleType.NotStated;
        var stated = typeIsFlag ? null : statuses.Stated(word);
        batch[SaleLine.Type, row] = (long)(type ?? default);
        if (stated == SaleStatus.NotCounted || (type is null && stated is null))
        {
            cells.Fail(Field.Type,
                "which is neither a sale nor a return. To count every record as it is signed, pass --map type=.");
        }
    }

    private void WriteStatus(
        ColumnBatch batch, int row, ReadOnlySpan<char> word, SaleStatus? status, bool dropsRefunded)
    {
        if (status is null)
        {
            cells.Fail($"Its status, '{Words.Shown(word)}', is not known as a sale or as none. List it under "
                + "statuses.counted or statuses.not_counted in the settings.");
        }
        else if (status == SaleStatus.NotCounted || (status == SaleStatus.Refunded && dropsRefunded))
        {
            batch[SaleLine.VoidStatus, row] = KeyHash.Of(Letters.Key(word));
            if (batch.GetText(SaleLine.Transaction, row) is null)
            {
                cells.Fail($"Its status, '{Words.Shown(word)}', says that it was cancelled, unpaid or paid back. To "
                    + "count such records, pass --map status=.");
            }
            else if (Words.Is(Topic.CellVoid, word) && statuses.Stated(word) is null)
            {
                Unpaid[word.ToString()] = Unpaid.GetValueOrDefault(word.ToString()) + 1;
            }
        }
    }
}
