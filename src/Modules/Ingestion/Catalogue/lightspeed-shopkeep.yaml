layouts:
  lightspeed-shopkeep:
    title: Lightspeed Retail (S-Series, ShopKeep), sold items
    export: BackOffice > Reports > Transactions > Export > Sold items
    basis: unconfirmed
    source: Lightspeed's help page describes the figures. The names of the export's columns are unconfirmed.
    signature: [Operation Type, Line Item, Store Code, Register Name, Net Total, Total Due]
    complete: true
    map:
      transaction: Transaction ID
      time: Time
      product: Line Item
      sku: Store Code
      category: Department
      subcategory: Category
      supplier: Supplier
      quantity: Quantity
      discount: Discounts
      amount: Total Due
      tax: Tax
      seller: Cashier Name
    set: {grain: line, amount_is: billed}
    slashed_dates: mdy
    rows:
      refunds: [{Operation Type: [RETURN]}]
