layouts:
  amazon-tax:
    title: Amazon India, merchant tax report
    export: Seller Central > Reports > Manage taxes > GST monthly reports > B2C or B2B
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Seller Gstin, Transaction Type, Shipment Item Id, Invoice Amount, Tax Exclusive Gross, Total Tax Amount,
        Principal Amount]
    complete: true
    map:
      transaction: Order Id
      time: Credit Note Date or Invoice Date
      product: Item Description
      sku: Sku
      quantity: Quantity
      amount: Invoice Amount - Shipping Amount - Shipping Promo Discount
      tax: Total Tax Amount - Shipping Cgst Tax - Shipping Sgst Tax - Shipping Utgst Tax - Shipping Igst Tax - Shipping
        Promo Tax
      shipping: Shipping Amount + Shipping Promo Discount
      region: Ship To State
      payment: Payment Method Code
    set: {grain: line, amount_is: billed, currency: INR}
    dashed_dates: dmy
    slashed_dates: dmy
    rows:
      sales: [{Transaction Type: [Shipment, MFNShipment, FreeReplacement]}]
      refunds: [{Transaction Type: [Refund]}]
