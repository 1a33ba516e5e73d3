layouts:
  amazon-settlement:
    title: Amazon, settlement (flat file)
    export: Seller Central > Payments > All statements > Download flat file
    basis: export
    source: A real export in a public repository.
    signature: [settlement-id, deposit-date, transaction-type, posted-date, price-type, price-amount, promotion-type,
        item-related-fee-type]
    complete: true
    # Each part of an item has a row of its own: its quantity, its price, its tax, a promotion, and each fee.
    map:
      transaction: order-id
      time: posted-date
      sku: sku
      quantity: quantity-purchased or 0
      amount: price-amount or promotion-amount or 0
      tax: "[tax of row]"
      channel: marketplace-name
    set: {grain: line, amount_is: billed}
    rows:
      sales: [{transaction-type: [Order, Refund]}]
      all_tax: [{price-type: [Tax]}]
      repeats:
        - {transaction-type: [<blank>]}
        - {transaction-type: [Order, Refund], item-related-fee-type: [<filled>]}
      neither:
        - {price-type: [Shipping*, GiftWrap*, MarketplaceFacilitator*, LowValueGoods*]}
        - {promotion-type: [Shipping]}
