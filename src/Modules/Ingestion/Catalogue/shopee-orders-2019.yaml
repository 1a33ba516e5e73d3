layouts:
  shopee-orders-2019:
    title: Shopee Taiwan, orders as exported in 2019
    export: Seller Centre > My Orders > Export
    basis: export
    source: A real export in a public repository.
    signature: [訂單編號 (單), 訂單狀態 (單), 訂單小計 (單), 賣家折扣券折抵金額 (單), 商品名稱 (品), 商品活動價格 (品)]
    complete: true
    map:
      transaction: 訂單編號 (單)
      time: 訂單成立時間 (單)|訂單成立日期 (單)
      product: 商品名稱 (品)
      variant: 商品規格名稱 (品)
      sku: 商品選項貨號
      quantity: 數量
      unit_price: 商品活動價格 (品) or 商品原價 (品)
      payment: 付款方式 (單)
      order_total: 訂單小計 (單) - 賣家折扣券折抵金額 (單)
    set: {grain: line}
    rows:
      voids:
        - 訂單狀態 (單): [不成立, 取消*, 已取消, 尚未付款]
        - 退貨 / 退款狀態 (單): [已同意申請]
