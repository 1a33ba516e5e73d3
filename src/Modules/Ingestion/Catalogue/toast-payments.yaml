layouts:
  toast-payments:
    title: Toast, payment details
    export: Reports > Payments > Export, or PaymentDetails.csv of the nightly export
    basis: export
    source: Real exports in public repositories.
    signature: ["Payment Id", Paid Date, "Check #", Gratuity, Swiped Card Amount, Keyed Card Amount, Amount Tendered,
        V/MC/D Fees]
    complete: true
    map:
      transaction: "Order Id|Order #"
      time: Order Date|Paid Date
      store: Location
      amount: Amount
      tip: Tip + Gratuity
      fee: V/MC/D Fees
      payment: Other Type or Type
      seller: Server
      channel: Dining Option
      refunded: Refund Amount
    set: {grain: payment}
    slashed_dates: mdy
    rows:
      sales: [{Status: [CAPTURE*, AUTHORIZED*, <blank>]}]
