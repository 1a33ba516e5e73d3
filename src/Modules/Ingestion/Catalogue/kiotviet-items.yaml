layouts:
  kiotviet-items:
    title: KiotViet, invoice details
    export: Giao dịch > Hóa đơn > Xuất file > File chi tiết
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Mã hóa đơn, Tổng tiền hàng, Giảm giá hóa đơn, Khách đã trả, Mã hàng, Tên hàng, Giá bán, Thành tiền]
    complete: true
    map:
      transaction: Mã hóa đơn
      time: Thời gian
      store: Chi nhánh
      sku: Mã hàng
      product: Tên hàng
      brand: Thương hiệu
      quantity: Số lượng
      amount: Thành tiền
      customer: Mã khách hàng
      seller: Người bán
      channel: Kênh bán
      order_discount: Giảm giá hóa đơn
    set: {grain: line}
    slashed_dates: dmy
    rows:
      voids: [{Trạng thái: [Đã hủy, Không giao được]}]
