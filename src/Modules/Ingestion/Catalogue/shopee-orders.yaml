layouts:
  shopee-orders:
    title: Shopee, orders
    export: Seller Centre > My Orders > Export
    basis: header
    source: The English, Indonesian and Vietnamese columns that public importers read. The other languages are
      unconfirmed.
    signature: [Order ID, Order Status, Order Creation Date, Variation Name, SKU Reference No., Original Price,
        Deal Price, Seller Voucher]
    complete: true
    map:
      transaction: Order ID
      time: Order Creation Date
      product: Product Name
      variant: Variation Name
      sku: SKU Reference No.
      quantity: Quantity
      unit_price: Deal Price
      payment: Payment Method
      order_discount: Seller Voucher
    set: {grain: line, decimal_mark: comma}
    rows:
      voids:
        - Order Status: [Cancelled, Unpaid, Batal, Dibatalkan, Belum Bayar, Đã hủy, Chờ thanh toán, Cancelado, Não pago,
            ยกเลิกแล้ว, 不成立]
    languages:
      id: {Order ID: No. Pesanan, Order Status: Status Pesanan, Order Creation Date: Waktu Pesanan Dibuat,
          Product Name: Nama Produk, Variation Name: Nama Variasi, SKU Reference No.: Nomor Referensi SKU,
          Original Price: Harga Awal, Deal Price: Harga Setelah Diskon, Quantity: Jumlah,
          Payment Method: Metode Pembayaran, Seller Voucher: Voucher Ditanggung Penjual}
      vi: {Order ID: Mã đơn hàng, Order Status: Trạng Thái Đơn Hàng, Order Creation Date: Ngày đặt hàng,
          Product Name: Tên sản phẩm, Variation Name: Tên phân loại hàng, SKU Reference No.: SKU phân loại hàng,
          Original Price: Giá gốc, Deal Price: Giá ưu đãi, Quantity: Số lượng, Payment Method: Phương thức thanh toán,
          Seller Voucher: Mã giảm giá của Shop}
      pt: {Order ID: ID do pedido, Order Status: Status do pedido, Order Creation Date: Data de criação do pedido,
          Product Name: Nome do Produto, Variation Name: Nome da variação, SKU Reference No.: Número de referência SKU,
          Original Price: Preço original, Deal Price: Preço acordado, Quantity: Quantidade,
          Seller Voucher: Cupom do vendedor}
      th: {Order ID: หมายเลขคำสั่งซื้อ, Order Status: สถานะการสั่งซื้อ, Order Creation Date: วันที่ทำการสั่งซื้อ,
          Product Name: ชื่อสินค้า, Variation Name: ชื่อตัวเลือก, Original Price: ราคาตั้งต้น, Deal Price: ราคาขาย,
          Quantity: จำนวน, Payment Method: ช่องทางการชำระเงิน, Seller Voucher: โค้ดส่วนลดชำระโดยผู้ขาย}
      zh: {Order ID: 訂單編號, Order Status: 訂單狀態, Order Creation Date: 訂單成立日期, Product Name: 商品名稱, Variation Name: 商品選項名稱,
          SKU Reference No.: 商品選項貨號, Original Price: 商品原價, Deal Price: 商品活動價格, Quantity: 數量, Payment Method: 付款方式,
          Seller Voucher: 賣場優惠券}
