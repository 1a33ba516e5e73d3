layouts:
  online-retail:
    title: Invoice lines of an online shop
    signature: [InvoiceNo, StockCode, Quantity, InvoiceDate, UnitPrice]
    map:
      transaction: InvoiceNo
      sku: StockCode
      product: Description
      quantity: Quantity
      time: InvoiceDate
      unit_price: UnitPrice
      customer: CustomerID
      country: Country
