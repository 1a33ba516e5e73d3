layouts:
  clover-orders:
    title: Clover, orders
    export: Orders > Export > Orders
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Order Employee ID, Order Total, Payments Total, Refunds Total, Manual Refunds Total,
        Credit Card Auth Code, Order Payment State]
    complete: true
    map:
      transaction: Order ID
      time: Order Date
      currency: Currency
      discount: Discount
      amount: Order Total - Manual Refunds Total
      tax: Tax Amount
      tip: Tip
      payment: Tender
      seller: Order Employee Name
      channel: Order Type
      refunded: Refunds Total
    set: {grain: order, amount_is: billed}
    rows:
      voids: [{Order Payment State: [Open]}]
