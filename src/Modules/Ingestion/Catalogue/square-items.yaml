layouts:
  square-items:
    title: Square, item details
    export: Reports > Item sales > Export > Detail CSV
    basis: export
    source: Real exports in public repositories.
    signature: [Item, Qty, Price Point Name, Gross Sales, Net Sales, Transaction ID, Event Type, Modifiers Applied]
    complete: true
    map:
      date: Date
      time: Time
      time_zone: Time Zone
      transaction: Transaction ID
      type: Event Type
      store: Location
      category: Category
      product: Item
      variant: Price Point Name
      sku: SKU
      quantity: Qty
      discount: Discounts
      amount: Net Sales
      tax: Tax
      customer: Customer ID
      payment: Card Brand
      seller: Employee
      channel: Dining Option
    set: {grain: line, amount_is: before_tax}
