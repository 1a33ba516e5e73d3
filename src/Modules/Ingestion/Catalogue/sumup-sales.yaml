layouts:
  sumup-sales:
    title: SumUp, sales report
    export: Download center > Sales report
    basis: header
    source: The German header as a public importer reads it. The English and French names are unconfirmed.
    signature: [Transaction ID, Payment method, Price before discount, Price (Gross), Price (Net), Tax rate, Account]
    complete: true
    map:
      transaction: Transaction ID
      date: Date
      time: Time
      product: Description
      sku: SKU
      category: Category
      quantity: Quantity
      discount: Discount
      amount: Price (Gross)
      tax: Tax
      currency: Currency
      payment: Payment method
    set: {grain: line, amount_is: billed}
    rows:
      refunds: [{Type: [Refund*, Rückerstattung, Remboursement]}]
      neither: [{Description: [Tip, Trinkgeld, Pourboire]}]
    languages:
      de: {Date: Datum, Time: Zeit, Type: Typ, Transaction ID: Transaktionsnummer|Transaktions-ID,
          Payment method: Zahlungsmethode, Quantity: Menge, Description: Beschreibung, Category: Kategorie,
          Currency: Währung, Price before discount: Preis vor Rabatt, Discount: Rabatt, Price (Gross): Preis (brutto),
          Price (Net): Preis (netto), Tax: Steuer, Tax rate: Steuersatz, Account: Konto}
      fr: {Time: Heure, Transaction ID: Réf. transaction, Payment method: Moyen de paiement, Quantity: Quantité,
          Category: Catégorie, Currency: Devise, Price before discount: Prix avant réduction, Discount: Réduction,
          Price (Gross): Prix (TTC), Price (Net): Prix (HT), Tax: TVA, Tax rate: Taux de TVA, Account: Compte}
