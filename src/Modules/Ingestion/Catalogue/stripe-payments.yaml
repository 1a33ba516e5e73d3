layouts:
  stripe-payments:
    title: Stripe, payments
    export: Transactions > Payments > Export
    basis: export
    source: Real exports in public repositories.
    signature: [Created date (UTC)|Created (UTC), Amount Refunded, Captured, Converted Amount, Converted Currency,
        Seller Message, Taxes On Fee, Statement Descriptor]
    complete: true
    map:
      transaction: id
      time: Created date (UTC)|Created (UTC)
      amount: Amount
      currency: Currency
      customer: Customer ID
      payment: Card Brand|Payment Source Type
      refunded: Amount Refunded
    set: {grain: payment}
    rows:
      sales: [{Status: [Paid, Succeeded, Refunded, Partially refunded, Partial refund, Dispute*]}]
