layouts:
  branch-sales:
    title: Sales by branch
    signature: [TransactionID, BranchName, FinalAmount]
    map:
      transaction: TransactionID
      time: Timestamp
      store: BranchName
      customer: CustomerID
      category: Category
      product: Product
      quantity: Quantity
      unit_price: UnitPrice|PricePerUnit
      discount: Discount
      tax: Tax
      amount: FinalAmount
      payment: PaymentType
      city: City
      segment: CustomerType
      loyalty: ""
    set: {amount_is: billed}
    dashed_dates: dmy
    columns: [TransactionID, Timestamp, StoreName, BranchName, BranchID, TotalBranches, CustomerID, Category, Product,
        Quantity, UnitPrice, TotalAmount, Discount, FinalAmount, LoyaltyPoints, PaymentType]
