layouts:
  magento-orders:
    title: Magento, orders
    export: Sales > Orders > Export > CSV
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Purchase Point, Purchase Date, Bill-to Name, Grand Total (Base), Grand Total (Purchased),
        Shipping and Handling, Total Refunded]
    complete: true
    map:
      transaction: ID
      time: Purchase Date
      amount: Grand Total (Base)|Grand Total (Purchased) - Shipping and Handling
      shipping: Shipping and Handling
      payment: Payment Method
      segment: Customer Group
      refunded: Total Refunded
    set: {grain: order}
    rows:
      voids: [{Status: [Canceled, Pending Payment, Suspected Fraud, fraud]}]
