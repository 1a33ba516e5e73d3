layouts:
  squarespace-orders:
    title: Squarespace, orders
    export: Commerce > Orders > Download CSV
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Order ID, Financial Status, Amount Refunded, Lineitem quantity, Lineitem price, Lineitem variant,
        Private Notes]
    complete: true
    map:
      transaction: Order ID
      time: Created at
      currency: Currency
      product: Lineitem name
      variant: Lineitem variant
      sku: Lineitem sku
      quantity: Lineitem quantity
      unit_price: Lineitem price
      payment: Payment Method
      coupon: Discount Code
      country: Shipping Country|Billing Country
      order_discount: Discount Amount
      order_tax: Taxes
      order_total: Total
      shipping: Shipping
      refunded: Amount Refunded
    set: {grain: line}
    rows:
      voids: [{Financial Status: [CANCEL*, UNPAID, PENDING]}]
      continued: [Financial Status, Discount Code]
