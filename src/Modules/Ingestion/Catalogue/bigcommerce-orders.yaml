layouts:
  bigcommerce-orders:
    title: BigCommerce, orders
    export: Orders > Export, with the default template
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Subtotal (inc tax), Subtotal (ex tax), Tax Total, Shipping Cost (inc tax), Handling Cost (inc tax),
        Order Total (inc tax), Ship Method]
    complete: true
    map:
      transaction: Order ID
      date: Order Date
      time: Order Time
      quantity: Total Quantity
      amount: Order Total (inc tax) - Shipping Cost (inc tax) - Handling Cost (inc tax)
      tax: Tax Total - Shipping Cost (inc tax) + Shipping Cost (ex tax) - Handling Cost (inc tax) + Handling Cost (ex
        tax)
      shipping: Shipping Cost (inc tax)
      customer: Customer ID
      payment: Payment Method
      currency: Order Currency Code
      channel: Channel Name
      refunded: Refund Amount
    set: {grain: order, amount_is: billed}
    rows:
      voids: [{Order Status: [Cancelled, Declined, Incomplete, Pending, Awaiting Payment, Refunded]}]
