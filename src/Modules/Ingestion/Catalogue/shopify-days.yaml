layouts:
  shopify-days:
    title: Shopify, total sales over time
    export: Analytics > Reports > Total sales over time > Export
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Day|Month|Week, Orders, Gross sales, Sales reversals|Returns, Net sales, Shipping charges, Duties,
        Additional fees, Total sales]
    complete: true
    map:
      time: Day|Date|Week|Month
      discount: Discounts
      amount: Net sales + Taxes
      tax: Taxes
      shipping: Shipping charges|Shipping
    set: {grain: period, amount_is: billed}
