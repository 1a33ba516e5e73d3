layouts:
  vend-sales:
    title: Lightspeed Retail (X-Series, Vend), sales history
    export: Sell > Sales history > Export list
    basis: header
    source: The columns as a public importer lists them.
    signature: [Receipt Number, Line Type, Sales Tax, Loyalty, Details, Register, AccountCodeSale, AccountCodePurchase]
    complete: true
    map:
      transaction: Receipt Number
      time: Date
      store: Outlet
      till: Register
      product: Details
      sku: Sku
      quantity: Quantity
      discount: Discount
      amount: Total
      tax: Sales Tax
      customer: Customer Code
      seller: User
    set: {grain: line, amount_is: billed}
    rows:
      repeats: [{Line Type: [Sale, Payment]}]
      sales: [{Line Type: [Sale Line]}]
      voids: [{Status: [VOIDED, SAVED, PARKED, QUOTE]}]
      continued: [Status, Register, User, Customer Code, Outlet]
