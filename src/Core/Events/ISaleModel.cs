namespace LiveInsight.Core;

/// <summary>The fields of a sale in this installation.</summary>
internal interface ISaleModel
{
    /// <summary>The dimensions and sums under <c>fields</c> in the settings, now or earlier.</summary>
    IReadOnlyList<SaleField> Own { get; }

    IEnumerable<SaleField> All => SaleLine.Fields.Concat(Own);
}
