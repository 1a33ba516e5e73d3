layouts:
  shopify-orders:
    title: Shopify, orders
    export: Orders > Export > Export orders
    basis: export
    source: Real exports in public repositories.
    signature: [Name, Lineitem quantity, Lineitem price]
    complete: true
    map:
      transaction: Name
      time: Created at
      status: Financial Status
      currency: Currency
      quantity: Lineitem quantity
      product: Lineitem name
      unit_price: Lineitem price
      sku: Lineitem sku
      discount: Lineitem discount
      brand: Vendor
      store: Location
      payment: Payment Method
      country: Shipping Country|Billing Country
      city: Shipping City|Billing City
      coupon: Discount Code
      channel: Source
      seller: Employee
      order_subtotal: Subtotal
      order_discount: Discount Amount
      order_tax: Taxes
      order_total: Total
      shipping: Shipping
      tip: "[tip of row]"
      refunded: Refunded Amount
    set: {grain: line}
    rows:
      # Abandoned checkouts are exported with the same columns.
      # An order that is cancelled without a refund still says that it is paid.
      voids:
        - {Financial Status: [<blank>], Total: [<filled>]}
        - {Financial Status: [paid], Cancelled at: [<filled>]}
      tips: [{Lineitem name: [Tip]}]
      continued: [Financial Status, Cancelled at, Discount Code, Source, Employee]
