layouts:
  moka-items:
    title: Moka, item details
    export: Reports > Transactions > Export > Item details
    basis: unconfirmed
    source: The columns that it shares with Moka's transactions are from a real header. Those of the items are
      unconfirmed.
    signature: [Outlet, Receipt Number, Gratuity, Collected By, Served By, Items, Reason of Refund, Quantity, Variant,
        Modifier Applied]
    complete: true
    map:
      transaction: Receipt Number
      date: Date
      time: Time
      store: Outlet
      category: Category
      brand: Brand
      product: Items
      variant: Variant
      sku: SKU
      quantity: Quantity
      discount: Discounts
      amount: Net Sales
      tax: Tax
      tip: Gratuity
      payment: Payment Method
      seller: Collected By
      channel: Sales Type
    set: {grain: line, amount_is: before_tax}
    dashed_dates: dmy
    slashed_dates: dmy
    rows:
      refunds: [{Event Type: [Refund]}]
