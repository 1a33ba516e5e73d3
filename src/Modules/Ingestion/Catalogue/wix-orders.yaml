layouts:
  wix-orders:
    title: Wix, orders by item
    export: Sales > Orders > Export > Item purchased
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Date created, Total order quantity, Contact email, Quantity refunded, Shipping rate, Total tax,
        Net amount, Gift card amount]
    complete: true
    map:
      transaction: Order number
      date: Date created
      time: Time
      product: Item
      variant: Variant
      sku: SKU
      quantity: Qty
      unit_price: Price
      currency: Currency
      payment: Payment method
      coupon: Coupon code
      country: Delivery country
      order_tax: Total tax
      order_total: Total
      shipping: Shipping rate
      refunded: Refunded amount
    set: {grain: line}
    rows:
      voids: [{Payment status: [Unpaid, Not paid, Canceled, Declined]}, {Fulfillment status: [Canceled]}]
