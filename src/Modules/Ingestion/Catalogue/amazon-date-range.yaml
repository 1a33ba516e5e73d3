layouts:
  amazon-date-range:
    title: Amazon, date range transactions
    export: Seller Central > Payments > Reports repository > Transaction
    basis: header
    source: The English, German, French and Spanish headers as public importers quote them, in part.
    signature: [date/time, settlement id, product sales, shipping credits, promotional rebates, selling fees, fba fees]
    complete: true
    map:
      transaction: order id
      time: date/time
      product: description
      sku: sku
      quantity: quantity
      discount: promotional rebates
      amount: product sales + promotional rebates + product sales tax + promotional rebates tax
      tax: product sales tax + promotional rebates tax
      shipping: shipping credits|postage credits
      fee: -(selling fees + fba fees)
      channel: marketplace
    set: {grain: line, amount_is: billed}
    rows:
      sales: [{type: [Order, Bestellung, Commande, Pedido]}]
      refunds: [{type: [Refund, Erstattung, Remboursement, Reembolso]}]
    languages:
      de: {date/time: Datum/Uhrzeit, settlement id: Abrechnungsnummer, type: Typ, order id: Bestellnummer,
          description: Beschreibung, quantity: Menge, product sales: Umsätze, product sales tax: Produktumsatzsteuer,
          shipping credits: Gutschrift für Versandkosten, promotional rebates: Rabatte aus Werbeaktionen,
          promotional rebates tax: Steuer auf Aktionsrabatte, selling fees: Verkaufsgebühren,
          fba fees: Gebühren zu Versand durch Amazon}
      fr: {date/time: date/heure, settlement id: numéro de versement, order id: numéro de la commande,
          quantity: quantité, product sales: ventes de produits, product sales tax: Taxes sur la vente des produits,
          shipping credits: crédits d'expédition, promotional rebates: Rabais promotionnels,
          promotional rebates tax: Taxes sur les remises promotionnelles, selling fees: frais de vente,
          fba fees: Frais Expédié par Amazon}
      es: {date/time: fecha y hora|fecha/hora, settlement id: identificador de pago, type: tipo,
          order id: número de pedido, description: descripción, quantity: cantidad, product sales: ventas de productos,
          product sales tax: impuesto de ventas de productos, shipping credits: abonos de envío,
          promotional rebates: devoluciones promocionales,
          promotional rebates tax: impuestos de descuentos por promociones, selling fees: tarifas de venta,
          fba fees: tarifas de Logística de Amazon}
