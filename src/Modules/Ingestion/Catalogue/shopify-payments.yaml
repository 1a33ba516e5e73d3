layouts:
  shopify-payments:
    title: Shopify Payments, balance transactions
    export: Finance > Payouts > View transactions > Export
    basis: header
    source: The header as public importers of this report quote it.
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
