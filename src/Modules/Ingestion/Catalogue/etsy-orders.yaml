layouts:
  etsy-orders:
    title: Etsy, orders
    export: Shop Manager > Settings > Options > Download Data > Orders
    basis: export
    source: Real exports in public repositories.
    signature: [Sale Date, Number of Items, Order Value, Order Total, Card Processing Fees, Order Net,
        Adjusted Order Total, SKU]
    complete: true
    map:
      transaction: Order ID
      time: Sale Date
      quantity: Number of Items
      discount: Discount Amount
      amount: Order Value
      tax: Sales Tax
      shipping: Shipping|Delivery
      fee: Card Processing Fees
      currency: Currency
      payment: Payment Method
      coupon: Coupon Code
      country: Ship Country|Delivery Country
      channel: Order Type
    set: {grain: order, amount_is: before_both}
    slashed_dates: mdy
    rows:
      voids: [{Status: [Cancel*]}]
