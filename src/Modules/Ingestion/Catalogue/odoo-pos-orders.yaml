layouts:
  odoo-pos-orders:
    title: Odoo, point of sale orders
    export: Point of Sale > Orders > select > Export
    basis: unconfirmed
    source: Order Ref and the statuses are from Odoo's source. The other columns are unconfirmed.
    signature: [Order Ref, Session, Point of Sale, Receipt Number, Employee|Cashier, Total, Status]
    complete: true
    map:
      transaction: Order Ref
      time: Date
      store: Point of Sale
      amount: Total
      tax: Taxes
      seller: Cashier|Employee
    set: {grain: order, amount_is: billed}
    rows:
      voids: [{Status: [New, Cancelled]}]
