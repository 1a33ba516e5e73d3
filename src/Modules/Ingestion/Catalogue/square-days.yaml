layouts:
  square-days:
    title: Square, sales summary by day
    export: Reports > Sales summary, shown by day > Export
    basis: header
    source: The figures' names in a public repository's copy of this report.
    signature: [Sales, Gross Sales, Returns, Discounts & Comps, Net Sales, Gift Card Sales, Refunds by Amount,
        Total Collected]
    complete: true
    map:
      time: Date|Sales
      discount: Discounts & Comps
      amount: Net Sales + Refunds by Amount + Tax
      tax: Tax
      tip: Tip
      fee: -(Fees)
    set: {grain: period, amount_is: billed}
    slashed_dates: mdy
