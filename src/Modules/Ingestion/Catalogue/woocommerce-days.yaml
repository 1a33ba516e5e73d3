layouts:
  woocommerce-days:
    title: WooCommerce, revenue report
    export: Analytics > Revenue > Download
    basis: vendor
    source: The export columns of the revenue report in WooCommerce's source.
    signature: [Orders, Gross sales, Returns, Coupons, Net sales, Taxes, Shipping, Total sales, Date]
    complete: true
    map:
      time: Date
      discount: Coupons
      amount: Net sales + Taxes
      tax: Taxes
      shipping: Shipping
    set: {grain: period, amount_is: billed}
