layouts:
  lightspeed-restaurant:
    title: Lightspeed Restaurant (K-Series), transactions
    export: Reports > Reports > Transactions > Export Transactions CSV
    basis: vendor
    source: Lightspeed's help page on the Transactions report, and the columns that a public importer reads.
    signature: [Identifier, Account, Qty, FinalPrice, PreTax, TaxAmount, TaxName, Group]
    complete: true
    map:
      transaction: Account
      time: Date
      product: Item
      sku: SKU
      category: Group
      quantity: Qty
      amount: FinalPrice
      tax: TaxAmount
      seller: Staff
    set: {grain: line, amount_is: billed}
    rows:
      # A void, a split or a move is a further row with the opposite sign, so every type but a cash movement counts.
      neither: [{Type: [FLOAT]}]
