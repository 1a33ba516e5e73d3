layouts:
  magento-items:
    title: Magento, order items
    export: The table sales_order_item
    basis: unconfirmed
    source: The usual columns of sales_order_item, not checked against Magento's schema.
    signature: [order_id, parent_item_id, product_type, qty_ordered, row_total]
    complete: true
    map:
      transaction: order_id
      time: created_at
      sku: sku
      product: name
      quantity: qty_ordered - qty_canceled - qty_refunded
      discount: discount_amount
      amount: row_total - discount_amount + tax_amount + discount_tax_compensation_amount - amount_refunded -
        tax_refunded + discount_refunded
      tax: tax_amount - tax_refunded
    set: {grain: line, amount_is: billed}
    rows:
      # A configurable product or a bundle has a row, and so has each item in it.
      repeats: [{parent_item_id: [<filled>]}]
      neither: [{qty_canceled: [<positive>], qty_invoiced: ["0", "0.0000"]}]
