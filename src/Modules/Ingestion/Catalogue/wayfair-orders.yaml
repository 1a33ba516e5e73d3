layouts:
  wayfair-orders:
    title: Wayfair, a supplier's orders
    export: Partner Home > Orders > Dropship orders > Export
    basis: export
    source: A real export in a public repository.
    signature: [PO Number, PO Date, Must Ship By, Backorder Date, Wholesale Price, Inventory at PO Time, Ship Speed]
    complete: true
    map:
      transaction: PO Number
      time: PO Date & Time|PO Date
      product: Item Name
      sku: Item Number
      quantity: Quantity
      unit_price: Wholesale Price
      channel: Store Name
    set: {grain: line}
    slashed_dates: mdy
    rows:
      voids: [{Order Status: [Cancel*]}]
