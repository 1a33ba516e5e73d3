layouts:
  purchases:
    title: Purchases of one unit, with the stock that is left
    signature: [Seller_Name, productid, Number_Available_stock, Amount]
    map:
      seller: Seller_Name
      sku: productid
      category: Product_Category
      on_hand: Number_Available_stock
      payment: Payment_Method
      amount: Amount
      loyalty: Loyalty_Card
      time: Timestamp
    set: {quantity: 1}
