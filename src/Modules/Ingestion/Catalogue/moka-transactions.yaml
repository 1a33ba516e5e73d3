layouts:
  moka-transactions:
    title: Moka, transactions
    export: Reports > Transactions > Export > Transactions
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Outlet, Receipt Number, Gratuity, Total Collected, Collected By, Served By, Items, Reason of Refund]
    complete: true
    map:
      transaction: Receipt Number
      date: Date
      time: Time
      store: Outlet
      discount: Discounts
      amount: Net Sales
      tax: Tax
      tip: Gratuity
      payment: Payment Method
      seller: Collected By
    set: {grain: order, amount_is: before_tax}
    dashed_dates: dmy
    slashed_dates: dmy
    rows:
      refunds: [{Event Type: [Refund]}]
