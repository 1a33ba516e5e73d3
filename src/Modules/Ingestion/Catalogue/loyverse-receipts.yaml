layouts:
  loyverse-receipts:
    title: Loyverse, receipts
    export: Reports > Receipts > Export > Receipts
    basis: header
    source: The English header as public importers quote it. The other languages are unconfirmed.
    signature: [Receipt number, Receipt type, Gross sales, Net sales, Total collected, Payment type,
        Description|Descripción|Descrição, Cashier name, Discounts, Taxes]
    complete: true
    map:
      transaction: Receipt number
      time: Date
      store: Store
      discount: Discounts
      amount: Total collected|Net sales - Tips
      tax: Taxes
      tip: Tips
      cost: Cost of goods
      payment: Payment type
      seller: Cashier name
      channel: Dining option
    set: {grain: order, amount_is: billed}
    rows:
      refunds: [{Receipt type: [Refund, Reembolso, Remboursement]}]
      voids: [{Status: [Cancel*, Annul*]}]
    languages:
      es: {Date: Fecha, Receipt number: Número de recibo, Receipt type: Tipo de recibo, Gross sales: Ventas brutas,
          Discounts: Descuentos, Net sales: Ventas netas, Taxes: Impuestos, Tips: Propinas,
          Total collected: Total recaudado, Cost of goods: Costo de los bienes, Payment type: Tipo de pago,
          Dining option: Tipo de pedido, Store: Tienda, Cashier name: Nombre del cajero, Status: Estado}
      fr: {Receipt number: Numéro du reçu, Receipt type: Type de reçu, Gross sales: Ventes brutes,
          Discounts: Réductions, Net sales: Ventes nettes, Tips: Pourboires, Total collected: Total collecté,
          Cost of goods: Coût des marchandises, Payment type: Type de paiement, Store: Magasin,
          Cashier name: Nom du caissier, Status: Statut}
      pt: {Date: Data, Receipt number: Número do recibo, Receipt type: Tipo de recibo, Gross sales: Vendas brutas,
          Discounts: Descontos, Net sales: Vendas líquidas, Taxes: Impostos, Tips: Gorjetas,
          Total collected: Total recebido, Cost of goods: Custo das mercadorias, Payment type: Tipo de pagamento,
          Store: Loja, Cashier name: Nome do caixa, Status: Estado}
