layouts:
  toast-orders:
    title: Toast, order details
    export: Reports > Sales > Order details > Export, or OrderDetails.csv of the nightly export
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Opened, "# of Guests", Tab Names, Dining Options, Discount Amount, Gratuity, Voided,
        Duration (Opened to Paid)]
    complete: true
    map:
      transaction: "Order Id|Order #"
      time: Opened
      store: Location
      discount: Discount Amount
      amount: Amount
      tax: Tax
      tip: Tip + Gratuity
      seller: Server
      channel: Dining Options
    set: {grain: order, amount_is: before_tax}
    slashed_dates: mdy
    rows:
      voids: [{Voided: [<true>]}]
