layouts:
  clover-items:
    title: Clover, line items
    export: Orders > Export > Line items
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Line Item Date, Item Revenue, Modifiers Revenue, Order Discount Proportion,
        Item Total with Tax/Fee Amount, Order Payment State]
    complete: true
    map:
      transaction: Order ID
      time: Line Item Date
      product: Item Name
      sku: Item SKU
      currency: Currency
      quantity: Per Unit Quantity or 1
      discount: Total Discount + Order Discount Proportion
      amount: Item Total with Tax/Fee Amount
      tax: Tax Amount
      seller: Order Employee Name
    set: {grain: line, amount_is: billed}
    rows:
      # A refund has no row and no date of its own, so a refunded line nets to nothing.
      neither: [{Refunded: [<true>]}, {Exchanged: [<true>]}]
      voids: [{Order Payment State: [Open]}]
