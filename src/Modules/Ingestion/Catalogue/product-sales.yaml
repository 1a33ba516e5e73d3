layouts:
  product-sales:
    title: Sales by product
    signature: [product_name, quantity_sold, price_per_unit]
    map:
      transaction: transaction_id
      product: product_name
      category: product_category
      brand: brand
      quantity: quantity_sold
      unit_price: price_per_unit
      time: transaction_date
      customer: customer_id
