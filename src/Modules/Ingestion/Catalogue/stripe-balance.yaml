layouts:
  stripe-balance:
    title: Stripe, balance history
    export: Transactions > All activity > Export
    basis: export
    source: Real exports in public repositories.
    signature: [Source, Fee, Net, Created (UTC), Available On (UTC), Customer Facing Amount, Transfer Date (UTC),
        Transfer Group]
    complete: true
    map:
      transaction: Source
      time: Created (UTC)
      amount: Amount
      fee: Fee
      currency: Currency
    set: {grain: payment}
    rows:
      sales: [{Type: [charge, payment]}]
      refunds: [{Type: [refund, payment_refund]}]
