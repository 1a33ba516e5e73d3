layouts:
  odoo-sales-orders:
    title: Odoo, sales orders
    export: Sales > Orders > select > Export
    basis: export
    source: Real exports in public repositories.
    signature: [Order Reference, Creation Date|Order Date, Customer, Salesperson, Activities, Total,
        Status|Invoice Status, Sales Team|Company]
    complete: true
    map:
      transaction: Order Reference
      time: Order Date|Creation Date
      amount: Total
      tax: Taxes
      seller: Salesperson
      channel: Sales Team
    set: {grain: order, amount_is: billed}
    rows:
      voids: [{Status: [Quotation*, Cancelled]}]
