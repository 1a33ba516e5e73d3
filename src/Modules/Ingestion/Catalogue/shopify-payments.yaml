layouts:
  shopify-payments:
    title: Shopify Payments, balance transactions
    export: Finance > Payouts > View transactions > Export
    basis: export
    source: A real export in a public repository.
    signature: [Transaction Date, Order, Card Brand, Card Source, Payout Status, Payout Date, Available On]
    complete: true
    map:
      transaction: Order
      time: Transaction Date
      amount: Amount
      fee: Fee
      currency: Currency
      payment: Card Brand
    set: {grain: payment}
    rows:
      sales: [{Type: [charge]}]
      refunds: [{Type: [refund]}]
