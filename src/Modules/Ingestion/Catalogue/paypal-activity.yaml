layouts:
  paypal-activity:
    title: PayPal, activity
    export: Activity > All reports > Activity download > CSV
    basis: export
    source: Real exports in English and French. The German names are unconfirmed.
    signature: [TimeZone, Type, Gross, Fee, Balance, Balance Impact, Receipt ID, From Email Address, Currency]
    complete: true
    map:
      transaction: Transaction ID
      date: Date
      time: Time
      amount: Gross - Shipping and Handling Amount
      tax: Sales Tax
      shipping: Shipping and Handling Amount
      fee: Fee
      currency: Currency
    set: {grain: payment, amount_is: billed}
    rows:
      sales:
        - Type: [Website Payment, Express Checkout Payment, Mobile Payment, General Payment, eBay Auction Payment,
            PayPal Here Payment, Subscription Payment, PreApproved Payment*, Direct Credit Card Payment,
            Virtual Terminal Payment, QR Code Payment, Shopping Cart Payment*, Web Accept Payment*, Recurring Payment*,
            Payment Received, Paiement*, Website-Zahlung, PayPal Express-Zahlung, Handyzahlung, Allgemeine Zahlung,
            eBay-Auktionszahlung, Abonnementzahlung]
          Gross: [<positive>]
      refunds:
        - Type: [Payment Refund, Refund, Payment Reversal, Chargeback, Remboursement*, Rückzahlung]
          Gross: [<negative>]
      neither: [{Status: [Denied, Cancel*, Removed, Refusé, Annulé, Abgelehnt, Storniert]}, {Balance Impact: [Memo]}]
    languages:
      en: {Gross: Amount}
      fr: {Time: Heure, TimeZone: Fuseau horaire, Status: État, Currency: Devise, Gross: Avant commission,
          Fee: Commission, From Email Address: De l'adresse email, Transaction ID: Numéro de transaction,
          Shipping and Handling Amount: Montant des frais d'expédition et de traitement, Sales Tax: TVA,
          Receipt ID: Numéro de reçu, Balance: Solde, Balance Impact: Impact sur le solde}
      de: {Date: Datum, Time: Uhrzeit, TimeZone: Zeitzone, Type: Typ, Currency: Währung, Gross: Brutto, Fee: Gebühr,
          From Email Address: Absender E-Mail-Adresse, Transaction ID: Transaktionscode,
          Shipping and Handling Amount: Versand- und Bearbeitungsgebühr, Sales Tax: Umsatzsteuer,
          Receipt ID: Empfangsnummer, Balance: Guthaben, Balance Impact: Auswirkung auf Guthaben}
