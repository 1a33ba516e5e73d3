layouts:
  tiendanube-orders:
    title: Tiendanube and Nuvemshop, sales
    export: Ventas > Exportar lista
    basis: export
    source: Real exports in Spanish. The Portuguese names are unconfirmed.
    signature: [Número de orden, Estado del pago, Subtotal de productos, Costo de envío, Nombre del producto,
        Precio del producto, Cantidad del producto]
    complete: true
    map:
      transaction: Número de orden
      time: Fecha
      currency: Moneda
      product: Nombre del producto
      sku: SKU
      quantity: Cantidad del producto
      unit_price: Precio del producto
      payment: Medio de pago
      coupon: Cupón de descuento
      channel: Canal
      country: País
      order_discount: Descuento
      order_total: Total
      shipping: Costo de envío
    set: {grain: line}
    slashed_dates: dmy
    rows:
      voids: [{Estado de la orden: [Cancelad*]}, {Estado del pago: [Pend*, Rechazado, Recusado, Anulado, Reembolsado,
          Estornado, Vencido, Expirado]}]
      continued: [Estado de la orden, Estado del pago, Moneda, Medio de pago, Cupón de descuento, Canal, País]
    languages:
      pt: {Número de orden: Número do Pedido, Fecha: Data, Estado de la orden: Status do Pedido,
          Estado del pago: Status do Pagamento, Moneda: Moeda, Descuento: Desconto, Costo de envío: Valor do Frete,
          Nombre del producto: Nome do Produto, Precio del producto: Valor do Produto,
          Cantidad del producto: Quantidade Comprada, Medio de pago: Forma de Pagamento,
          Cupón de descuento: Cupom de Desconto}
