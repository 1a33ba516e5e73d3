layouts:
  loyverse-items:
    title: Loyverse, receipts by item
    export: Reports > Receipts > Export > Receipts by item
    basis: header
    source: The English header as public importers quote it. The other languages are unconfirmed.
    signature: [Receipt number, Receipt type, Item|Item name, Quantity, Gross sales, Net sales, Cost of goods,
        Cashier name, Discounts, Taxes, Status, Category]
    complete: true
    map:
      transaction: Receipt number
      time: Date
      store: Store
      category: Category
      sku: SKU
      product: Item|Item name
      variant: Variant
      quantity: Quantity
      discount: Discounts
      amount: Net sales
      tax: Taxes
      cost: Cost of goods
      seller: Cashier name
      channel: Dining option
    set: {grain: line}
    # Each shop chooses whether tax is inside its prices, and this report does not say. The rates decide.
    rows:
      refunds: [{Receipt type: [Refund, Reembolso, Remboursement]}]
      voids: [{Status: [Cancel*, Annul*]}]
    languages:
      es: {Date: Fecha, Receipt number: Número de recibo, Receipt type: Tipo de recibo, Category: Categoria, SKU: REF,
          Item: Artículo, Variant: Variante, Quantity: Cantidad, Gross sales: Ventas brutas, Discounts: Descuentos,
          Net sales: Ventas netas, Taxes: Impuestos, Cost of goods: Costo de los bienes, Dining option: Tipo de pedido,
          Store: Tienda, Cashier name: Nombre del cajero, Status: Estado}
      fr: {Receipt number: Numéro du reçu, Receipt type: Type de reçu, Category: Catégorie, SKU: UGS, Item: Article,
          Variant: Variante, Quantity: Quantité, Gross sales: Ventes brutes, Discounts: Réductions,
          Net sales: Ventes nettes, Cost of goods: Coût des marchandises, Store: Magasin, Cashier name: Nom du caissier,
          Status: Statut}
      pt: {Date: Data, Receipt number: Número do recibo, Receipt type: Tipo de recibo, Category: Categoria, SKU: REF,
          Item: Artigo, Variant: Variante, Quantity: Quantidade, Gross sales: Vendas brutas, Discounts: Descontos,
          Net sales: Vendas líquidas, Taxes: Impostos, Cost of goods: Custo das mercadorias, Store: Loja,
          Cashier name: Nome do caixa, Status: Estado}
