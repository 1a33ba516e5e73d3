layouts:
  loyverse-days:
    title: Loyverse, sales summary
    export: Reports > Sales summary > Export
    basis: header
    source: The English header as public importers quote it. The other languages are unconfirmed.
    signature: [Gross sales, Refunds, Discounts, Net sales, Cost of goods, Gross profit, Margin, Taxes, Date]
    complete: true
    map:
      time: Date
      discount: Discounts
      amount: Net sales
      tax: Taxes
      cost: Cost of goods
    set: {grain: period}
    languages:
      es: {Date: Fecha, Gross sales: Ventas brutas, Refunds: Reembolsos, Discounts: Descuentos, Net sales: Ventas netas,
          Taxes: Impuestos, Cost of goods: Costo de los bienes, Gross profit: Beneficio bruto, Margin: Margen}
      fr: {Gross sales: Ventes brutes, Refunds: Remboursements, Discounts: Réductions, Net sales: Ventes nettes,
          Cost of goods: Coût des marchandises, Gross profit: Marge brute, Margin: Marge}
      pt: {Date: Data, Gross sales: Vendas brutas, Refunds: Reembolsos, Discounts: Descontos,
          Net sales: Vendas líquidas, Taxes: Impostos, Cost of goods: Custo das mercadorias, Gross profit: Lucro bruto,
          Margin: Margem}
