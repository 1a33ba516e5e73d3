layouts:
  square-transactions:
    title: Square, transactions
    export: Transactions > Export > Transactions CSV
    basis: export
    source: Real exports in public repositories.
    signature: [Gross Sales, Net Sales, Partial Refunds, Total Collected, Net Total, Fees, Transaction ID, Event Type]
    complete: true
    map:
      date: Date
      time: Time
      time_zone: Time Zone
      transaction: Transaction ID
      store: Location
      discount: Discounts
      amount: Net Sales + Partial Refunds + Tax
      tax: Tax
      tip: Tip
      fee: -(Fees)
      customer: Customer ID
      payment: Card Brand
      seller: Staff Name
      channel: Source
    set: {grain: order, amount_is: billed}
    rows:
      refunds: [{Event Type: [Refund]}]
      voids: [{Transaction Status: [Void*, Cancel*, Fail*]}]
