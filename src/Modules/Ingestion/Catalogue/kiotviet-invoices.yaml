layouts:
  kiotviet-invoices:
    title: KiotViet, invoices
    export: Giao dịch > Hóa đơn > Xuất file > File tổng quan
    basis: header
    source: The header as public importers of this report quote it.
    signature: [Mã hóa đơn, Thời gian, Tổng tiền hàng, Giảm giá hóa đơn|Giảm giá, Khách đã trả]
    complete: true
    map:
      transaction: Mã hóa đơn
      time: Thời gian
      store: Chi nhánh
      discount: Giảm giá hóa đơn|Giảm giá
      amount: Tổng tiền hàng
      customer: Mã khách hàng
      seller: Người bán
      channel: Kênh bán
    set: {grain: order, amount_is: before_discount}
    slashed_dates: dmy
    rows:
      voids: [{Trạng thái: [Đã hủy, Không giao được]}]
