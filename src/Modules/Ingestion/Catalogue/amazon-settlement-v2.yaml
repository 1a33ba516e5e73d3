layouts:
  amazon-settlement-v2:
    title: Amazon, settlement (flat file V2)
    export: Seller Central > Payments > All statements > Download flat file V2
    basis: unconfirmed
    source: The first version's real header, with the three columns that replace its pairs of type and amount.
    signature: [settlement-id, deposit-date, transaction-type, posted-date, amount-type, amount-description,
        posted-date-time]
    complete: true
    # Each part of an item has a row of its own, and repeats the item's quantity, which is therefore not read.
    map:
      transaction: order-id
      time: posted-date-time|posted-date
      sku: sku
      amount: amount
      tax: "[tax of row]"
      channel: marketplace-name
    set: {grain: line, amount_is: billed}
    rows:
      sales:
        - {transaction-type: [Order, Refund], amount-type: [ItemPrice, Promotion],
            amount-description: [Principal, Tax, Product Tax]}
      all_tax: [{amount-description: [Tax, Product Tax]}]
      repeats: [{transaction-type: [<blank>]}]
