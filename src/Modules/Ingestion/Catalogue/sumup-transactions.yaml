layouts:
  sumup-transactions:
    title: SumUp, transactions report
    export: Download center > Transactions report
    basis: header
    source: The German columns that a public importer reads. The English names are unconfirmed.
    signature: [Transaction ID, Transaction type, Status, Total amount, Tip amount, Fee, Payout date]
    complete: true
    map:
      transaction: Transaction ID
      time: Date
      amount: Total amount - Tip amount
      tax: Tax amount
      tip: Tip amount
      fee: Fee
      payment: Payment method
    set: {grain: payment, amount_is: billed}
    rows:
      sales: [{Transaction type: [Sale, Umsatz], Status: [Successful, Erfolgreich]}]
      refunds: [{Transaction type: [Refund, Rückerstattung]}]
    languages:
      de: {Date: Datum, Transaction ID: Transaktions-ID, Transaction type: Transaktionsart,
          Total amount: Betrag inkl. MwSt., Tax amount: Steuerbetrag, Tip amount: Trinkgeldbetrag, Fee: Gebühr,
          Payment method: Zahlungsmethode, Payout date: Auszahlungsdatum}
