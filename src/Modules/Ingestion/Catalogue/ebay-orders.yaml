layouts:
  ebay-orders:
    title: eBay, orders report
    export: Seller Hub > Orders > Download report
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Sales Record Number, Order Number, Item Number, Item Title, Sold For, Total Price, Sale Date]
    complete: true
    map:
      transaction: Order Number or Sales Record Number
      time: Sale Date
      product: Item Title
      sku: Custom Label or Item Number
      quantity: Quantity
      unit_price: Sold For
      country: Ship To Country|Post To Country|Buyer Country
    set: {grain: line, price_is: with_tax}
    rows:
      # An order of several items has a row that sums them up.
      repeats: [{Item Title: [<blank>]}]
