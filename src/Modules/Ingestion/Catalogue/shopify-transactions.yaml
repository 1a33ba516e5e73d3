layouts:
  shopify-transactions:
    title: Shopify, transaction histories
    export: Orders > Export > Export transaction histories
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Order, Name, Kind, Gateway, Created At, Status, Amount]
    complete: true
    map:
      transaction: Name
      time: Created At
      amount: Amount
      currency: Currency
      payment: Payment Method|Gateway
    set: {grain: payment}
    rows:
      sales: [{Kind: [sale, capture]}]
      refunds: [{Kind: [refund, change]}]
      neither: [{Status: [failure, error, pending]}]
