layouts:
  mercadolibre-sales:
    title: Mercado Libre, sales
    export: Ventas > Descargar Excel de ventas
    basis: export
    source: A real export in a public repository. The Portuguese names are unconfirmed.
    signature: ["# de venta", Fecha de venta, Descripción del estado, Paquete de varios productos,
        Ingresos por productos, "# de publicación", Título de la publicación, Mes de facturación de tus cargos]
    complete: true
    map:
      transaction: "# de venta"
      time: Fecha de venta
      product: Título de la publicación
      sku: SKU
      variant: Variante
      quantity: Unidades
      unit_price: Precio unitario de venta de la publicación
      amount: Ingresos por productos
      shipping: Ingresos por envío
      channel: Canal de venta
    set: {grain: line, amount_is: billed}
    slashed_dates: dmy
    rows:
      # A pack's heading sums up the rows below it, which have a quantity and a price.
      repeats: [{Estado: [Paquete de*, Pacote de*]}]
      voids: [{Estado: [Cancel*, Venta cancelada*, Venda cancelada*, "*con reembolso al comprador"]}]
    languages:
      pt: {"# de venta": N.º de venda, Fecha de venta: Data da venda, Descripción del estado: Descrição do status,
          Paquete de varios productos: Pacote de diversos produtos, Ingresos por productos: Receita por produtos,
          "# de publicación": "# de anúncio", Título de la publicación: Título do anúncio, Variante: Variação,
          Precio unitario de venta de la publicación: Preço unitário de venda do anúncio,
          Ingresos por envío: Receita por envio, Canal de venta: Canal de venda}
