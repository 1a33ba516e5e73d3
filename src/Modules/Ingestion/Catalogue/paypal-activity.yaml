layouts:
  paypal-activity:
    title: PayPal, activity
    export: Activity > All reports > Activity download > CSV
    basis: export
    source: Real exports in English, French and Portuguese. The names in other languages are unconfirmed.
    signature: [TimeZone, Type, Gross, Fee, Balance, Balance Impact, Receipt ID, From Email Address, Currency]
    complete: true
    map:
      transaction: Transaction ID
      date: Date
      time: Time
      amount: Gross - Shipping and Handling Amount
      tax: Sales Tax
      shipping: Shipping and Handling Amount
      fee: -(Fee)
      currency: Currency
    set: {grain: payment, amount_is: billed}
    rows:
      sales:
        - Type: [Website Payment, Express Checkout Payment, Mobile Payment, General Payment, eBay Auction Payment,
            PayPal Here Payment, Subscription Payment, PreApproved Payment*, Direct Credit Card Payment,
            Virtual Terminal Payment, QR Code Payment, Shopping Cart Payment*, Web Accept Payment*, Recurring Payment*,
            Payment Received, Paiement*, Website-Zahlung, PayPal Express-Zahlung, Handyzahlung, Allgemeine Zahlung,
            eBay-Auktionszahlung, Abonnementzahlung, Express Checkout Payment Received, Mobile Payment Received,
            Website Payment Received, eBay Payment Received, Subscription Payment Received, Invoice Payment,
            Pagamento recebido, Pagamento recorrente*, Pagamento geral, Pagamento pelo Express Checkout,
            Pago general, Pago exprés, Pago en sitio web, Pagamento generico, Pagamento Express Checkout]
          Gross: [<positive>]
      refunds:
        - Type: [Payment Refund, Refund, Payment Reversal, Chargeback, Remboursement*, Rückzahlung, Reembolso*,
            Rimborso*]
          Gross: [<negative>]
      neither:
        - Status: [Denied, Cancel*, Removed, Pending, Refusé, Annulé, Abgelehnt, Storniert, Negado, Pendente]
        - Balance Impact: [Memo]
        # Money that comes in without a sale: the account's own funds, holds, rewards and refunds of purchases.
        - Type: ["*Deposit", Bank Deposit*, Add Funds*, Charge From*, General Credit*, "*Funding", "*Conversion",
            "*Transfer", Transfer*, "*Authorization", Order, Invoice Sent, Invoice Received, Invoice Item, Request*,
            Shopping Cart Item, "*Debit Card Transaction", "*Cash Back",
            "*Hold", Account Hold*, Hold*, Cancellation of Hold*, "*Release", Reversal of*, "*Reversal", Void*,
            Update to*, "*Bonus", General Incentive*, "*Refund", "*Credit", Non Reference Credit*, Virement*,
            Conversion*, Approvisionnement*, Annulation*, Remboursement*, Bankgutschrift*, "*Währungsumrechnung",
            Allgemeine Gutschrift*, Rückbuchung*, Rückzahlung, Conversão*, Reembolso*, Rimborso*]
          Gross: [<positive>]
      doubtful: [{Gross: [<positive>]}]
    languages:
      en: {Gross: Amount, Type: Description}
      pt: {Date: Data, Time: Hora, TimeZone: Fuso horário, Type: Tipo|Descrição, Currency: Moeda,
          Gross: Valor bruto|Bruto, Fee: Tarifa, From Email Address: Do e-mail, Transaction ID: ID da transação,
          Shipping and Handling Amount: Valor do envio e manuseio, Sales Tax: Imposto sobre vendas,
          Receipt ID: ID do recibo, Balance: Saldo}
      es: {Date: Fecha, TimeZone: Zona horaria, Status: Estado, Type: Descripción, Currency: Divisa, Fee: Comisión,
          From Email Address: Correo electrónico del remitente, Transaction ID: Id. de transacción,
          Receipt ID: Id. del recibo}
      it: {Time: Orario|Ora, TimeZone: Fuso orario, Status: Stato, Type: Descrizione, Currency: Valuta, Gross: Lordo,
          Fee: Tariffa, From Email Address: Indirizzo email mittente, Transaction ID: Codice transazione}
      fr: {Time: Heure, TimeZone: Fuseau horaire, Status: État, Currency: Devise, Gross: Avant commission,
          Fee: Commission, From Email Address: De l'adresse email, Transaction ID: Numéro de transaction,
          Shipping and Handling Amount: Montant des frais d'expédition et de traitement, Sales Tax: TVA,
          Receipt ID: Numéro de reçu, Balance: Solde, Balance Impact: Impact sur le solde}
      de: {Date: Datum, Time: Uhrzeit, TimeZone: Zeitzone, Type: Typ|Beschreibung, Currency: Währung,
          Gross: Brutto, Fee: Gebühr|Entgelt,
          From Email Address: Absender E-Mail-Adresse, Transaction ID: Transaktionscode,
          Shipping and Handling Amount: Versand- und Bearbeitungsgebühr, Sales Tax: Umsatzsteuer,
          Receipt ID: Empfangsnummer, Balance: Guthaben, Balance Impact: Auswirkung auf Guthaben}
