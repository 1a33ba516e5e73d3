layouts:
  etsy-items:
    title: Etsy, order items
    export: Shop Manager > Settings > Options > Download Data > Order Items
    basis: export
    source: Real exports in public repositories.
    signature: [Sale Date, Item Name, Item Total, Transaction ID, Order ID, Listing ID, Order Sales Tax, Listings Type]
    complete: true
    map:
      transaction: Order ID
      time: Sale Date
      product: Item Name
      sku: SKU
      variant: Variations
      quantity: Quantity
      unit_price: Price
      amount: Item Total
      currency: Currency
      coupon: Coupon Code
      country: Ship Country|Delivery Country
      channel: Order Type
      order_discount: Discount Amount
      order_tax: Order Sales Tax
      shipping: Order Shipping|Order Delivery
    set: {grain: line}
    slashed_dates: mdy
