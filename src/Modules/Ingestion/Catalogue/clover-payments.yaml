layouts:
  clover-payments:
    title: Clover, payments
    export: Transactions > Payments > Export
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Payment Date, Card Entry Type, Tip Amount, Service Charge Amount, Payment Employee Name, Result,
        "# Refunds"]
    complete: true
    map:
      transaction: Order ID
      time: Payment Date
      currency: Currency
      amount: Amount
      tax: Tax Amount
      tip: Tip Amount
      payment: Tender
      seller: Payment Employee Name
      refunded: Refund Amount
    set: {grain: payment, amount_is: billed}
    rows:
      sales: [{Result: [SUCCESS, AUTH*]}]
