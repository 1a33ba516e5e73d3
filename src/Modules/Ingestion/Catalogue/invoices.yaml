layouts:
  invoices:
    title: Invoices with nested items
    signature: [invoice_no, type, items.unit_price, items.quantity]
    map:
      transaction: invoice_no
      time: timestamp
      country: country
      type: type
      sku: items.SKU
      product: items.title
      unit_price: items.unit_price
      quantity: items.quantity
