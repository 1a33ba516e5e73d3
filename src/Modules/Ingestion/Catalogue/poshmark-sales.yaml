layouts:
  poshmark-sales:
    title: Poshmark, sales report
    export: My seller tools > My sales report
    basis: export
    source: A real export in a public repository.
    signature: [Listing Date, Listing Title, Bundle Order?, Offer Order, NWT, Order Price, Net Earnings]
    complete: true
    map:
      transaction: Order Id
      time: Order Date
      product: Listing Title
      sku: SKU
      category: Category
      subcategory: Subcategory
      brand: Brand
      variant: Size
      amount: Order Price
      tax: Sales Tax (Paid by Buyer)
      cost: Cost Price
    set: {grain: line, amount_is: before_tax, quantity: 1}
    slashed_dates: mdy
