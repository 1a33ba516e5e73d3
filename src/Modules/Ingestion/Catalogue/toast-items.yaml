layouts:
  toast-items:
    title: Toast, item selection details
    export: Reports > Menus > Item details > Export, or ItemSelectionDetails.csv of the nightly export
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Menu Item, Menu Group, Gross Price, Net Price, "Void?", Tax Inclusion Option, Item Selection Id,
        Sent Date]
    complete: true
    map:
      transaction: "Order Id|Order #"
      time: Order Date|Sent Date
      store: Location
      product: Menu Item
      sku: SKU
      category: Menu Group|Sales Category
      quantity: Qty
      discount: Discount|Discnt
      amount: Net Price
      tax: Tax
      seller: Server
      channel: Dining Option
    set: {grain: line, amount_is: before_tax}
    slashed_dates: mdy
    rows:
      # Deferred items are gift cards, which Toast leaves out of net sales.
      neither: [{"Void?": [<true>]}, {Deferred: [<true>]}]
