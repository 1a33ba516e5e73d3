namespace LiveInsight.Ingestion;

internal enum SaleStatus
{
    Counted,
    NotCounted,

    /// <summary>Paid back in full. It counts only where the refund has a row of its own.</summary>
    Refunded,
}

/// <summary>The settings under <c>statuses</c>, and the rules <c>counted</c> and <c>not_counted</c> of a reading.</summary>
internal sealed class StatusSettings
{
    public List<string> Counted { get; set; } = [];

    public List<string> NotCounted { get; set; } = [];
}

/// <summary>Which statuses of an order count as a sale. A word that is in neither list is never guessed at.</summary>
/// <param name="extensions">They come before the built-in lists, and an earlier one before a later.</param>
internal sealed class Statuses(params IReadOnlyList<StatusSettings> extensions)
{
    private const int MostRemembered = 1_000;

    private static readonly HashSet<string> Counted = Words.Set(
        "completed complete paid fullypaid closed done success successful succeeded approved captured settled authorized authorised "
        + "confirmed accepted processing processed inprocess inprogress onhold posted invoiced billed sale sold salesorder ok active "
        + "valid final finalized finished fulfilled partiallyfulfilled unfulfilled shipped partiallyshipped unshipped dispatched sent "
        + "delivered intransit outfordelivery shipping packed ready readytoship readyforpickup pickedup collected received placed "
        + "ordered awaitingshipment awaitingfulfillment awaitingpickup partiallypaid partiallyrefunded partialrefund resolved disputed "
        + "cleared available locked normal "
        + "paye payee termine terminee valide validee livre livree expedie expediee cloture encours "
        + "bezahlt abgeschlossen erledigt versendet versandt geliefert gebucht inbearbeitung "
        + "pagado pagada completado completada cerrado cerrada entregado entregada enviado enviada aprobado aprobada confirmado "
        + "confirmada finalizado finalizada cobrado facturado recibido procesando emitida vigente "
        + "pago paga concluido concluida entregue aprovado aprovada faturado fechado "
        + "pagato pagata completato consegnato spedito chiuso evaso betaald voltooid afgerond verzonden geleverd "
        + "betald betalt slutford gennemfort fullfort zaplacone oplacone zrealizowane odendi tamamlandi teslimedildi "
        + "lunas selesai berhasil оплачен оплачено выполнен доставлен 已完成 已支付 交易成功 完了 완료");

    private static readonly HashSet<string> NotCounted = Words.Set(
        "pending pendingpayment paymentpending awaitingpayment unpaid notpaid draft checkoutdraft autodraft quote quotation "
        + "quotationsent estimate proforma suspended parked saved failed failure paymentfailed declined denied rejected deleted "
        + "expired trash abandoned incomplete unavailable error fraud "
        + "echoue echouee enattente brouillon devis impaye abgebrochen fehlgeschlagen ausstehend entwurf angebot unbezahlt "
        + "fallido rechazado rechazada pendiente borrador presupuesto recusado recusada pendente orcamento rascunho "
        + "aguardandopagamento fallito inattesa bozza preventivo geannuleerd mislukt offerte makulerad avbruten iptal iptaledildi "
        + "batal dibatalkan belumbayar отменен отменён 已取消 未支付 交易关闭 キャンセル 취소");

    private static readonly string[] NotCountedStems = ["void", "cancel", "annul", "anul", "storn"];

    private static readonly HashSet<string> Refunded = Words.Set(
        "refunded returned fullyrefunded refund return rembourse remboursee erstattet ruckerstattet retourniert reembolsado "
        + "reembolsada devuelto devolvido estornado rimborsato rimborsata terugbetaald geretourneerd");

    private readonly Dictionary<string, SaleStatus?> remembered = [];

    /// <summary>Null for a word that is not known. For one thread at a time.</summary>
    public SaleStatus? Of(ReadOnlySpan<char> cell)
    {
        if (!remembered.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var status))
        {
            status = Words.IsBlankValue(cell) ? SaleStatus.Counted : Find(Letters.Key(cell));
            if (remembered.Count < MostRemembered)
            {
                remembered[cell.ToString()] = status;
            }
        }

        return status;
    }

    private static SaleStatus? BuiltIn(string key)
    {
        if (Counted.Contains(key))
        {
            return SaleStatus.Counted;
        }

        if (NotCounted.Contains(key) || NotCountedStems.Any(stem => key.StartsWith(stem, StringComparison.Ordinal)))
        {
            return SaleStatus.NotCounted;
        }

        return Refunded.Contains(key) ? SaleStatus.Refunded : null;
    }

    private SaleStatus? Find(string key)
    {
        foreach (var extension in extensions)
        {
            if (extension.Counted.Exists(word => Letters.Key(word) == key))
            {
                return SaleStatus.Counted;
            }

            if (extension.NotCounted.Exists(word => Letters.Key(word) == key))
            {
                return SaleStatus.NotCounted;
            }
        }

        // WooCommerce's database has its statuses as wc-completed and so on.
        return BuiltIn(key) ?? (key.StartsWith("wc", StringComparison.Ordinal) ? BuiltIn(key[2..]) : null);
    }
}
