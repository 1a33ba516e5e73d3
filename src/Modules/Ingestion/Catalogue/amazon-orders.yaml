layouts:
  amazon-orders:
    title: Amazon, all orders
    export: Seller Central > Reports > Fulfilment > All orders
    basis: header
    source: The header as public importers of this report quote it.
    signature: [amazon-order-id, purchase-date, order-status, fulfillment-channel, item-price, item-tax,
        item-promotion-discount]
    complete: true
    map:
      transaction: amazon-order-id|order-id
      time: purchase-date
      product: product-name
      sku: sku
      quantity: quantity|quantity-purchased|quantity-shipped
      discount: item-promotion-discount
      amount: "item-price + [tax on top]"
      tax: item-tax
      shipping: shipping-price
      currency: currency
      channel: sales-channel
      country: ship-country
    set: {grain: line, amount_is: before_discount}
    rows:
      voids: [{order-status: [Cancelled, Pending]}]
      neither: [{item-status: [Cancelled]}, {sales-channel: [Non-Amazon*]}]
      tax_on_top: [{currency: [USD, CAD]}]
