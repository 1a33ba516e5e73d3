layouts:
  zettle-items:
    title: Zettle, raw data
    export: Reports > Export > Raw data Excel
    basis: header
    source: The Danish header of a real report, and the English and Swedish columns that public importers read. The
      other languages are unconfirmed.
    signature: [Receipt number, Staff, Name, Quantity, Price, Discount, Final price, Barcode]
    complete: true
    map:
      transaction: Receipt number
      date: Date
      time: Time
      product: Name
      variant: Variant
      sku: SKU or Barcode
      quantity: Quantity
      discount: Discount
      amount: Final price
      seller: Staff
    set: {grain: line, amount_is: billed}
    languages:
      da: {Date: Dato, Time: Tid, Receipt number: Kvitteringsnummer, Staff: Personale, Name: Navn, Quantity: Antal,
          Price: Pris, Discount: Rabat, Final price: Endelig pris, Barcode: Stregkode}
      sv: {Date: Datum, Time: Tid, Receipt number: Kvittonummer, Staff: Personal, Name: Namn, Quantity: Antal,
          Price: Pris, Discount: Rabatt, Final price: Slutpris, Barcode: Streckkod}
      "no": {Date: Dato, Time: Tid, Receipt number: Kvitteringsnummer, Staff: Ansatt, Name: Navn, Quantity: Antall,
          Price: Pris, Discount: Rabatt, Final price: Sluttpris, Barcode: Strekkode}
      de: {Date: Datum, Time: Uhrzeit|Zeit, Receipt number: Belegnummer, Staff: Mitarbeiter, Quantity: Anzahl|Menge,
          Price: Preis, Discount: Rabatt, Final price: Endpreis}
      nl: {Date: Datum, Time: Tijd, Receipt number: Bonnummer, Staff: Medewerker, Name: Naam, Quantity: Aantal,
          Price: Prijs, Discount: Korting, Final price: Eindprijs}
      fr: {Time: Heure, Receipt number: Numéro de reçu, Staff: Personnel, Name: Nom, Quantity: Quantité, Price: Prix,
          Discount: Remise, Final price: Prix final, Barcode: Code-barres}
