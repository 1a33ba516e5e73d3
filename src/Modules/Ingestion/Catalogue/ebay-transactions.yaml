layouts:
  ebay-transactions:
    title: eBay, transaction report
    export: Seller Hub > Payments > Reports > Transaction report
    basis: export
    source: Real exports in public repositories.
    signature: [Transaction creation date|Transaction date, Order number, Net amount, Item subtotal,
        Gross transaction amount, Payout ID, Legacy order ID, Item title]
    complete: true
    map:
      transaction: Order number
      time: Transaction creation date|Transaction date
      product: Item title
      sku: Custom label
      quantity: Quantity
      amount: Item subtotal or Gross transaction amount + Seller collected tax
      tax: Seller collected tax
      shipping: Shipping and handling|Postage and packaging
      currency: Transaction currency
      country: Ship to country|Post to country
    set: {grain: line, amount_is: billed}
    rows:
      # An order of several items has a row that sums them up.
      repeats: [{Type: [Order], Item subtotal: [<blank>]}]
      sales: [{Type: [Order]}]
      refunds: [{Type: [Refund]}]
