layouts:
  woocommerce-orders:
    title: WooCommerce, orders report
    export: Analytics > Orders > Download
    basis: header
    source: The header of a real report.
    signature: ["Order #", Customer type, Product(s), Items sold, Coupon(s), N. Revenue|Net sales]
    complete: true
    map:
      transaction: "Order #"
      time: Date
      quantity: Items sold
      amount: Net sales|N. Revenue
      coupon: Coupon(s)
      segment: Customer type
    set: {grain: order}
    rows:
      # A refund has a row of its own, so an order that is marked as refunded still counts.
      voids: [{Status: [cancelled, failed, pending, trash, checkout-draft]}]
