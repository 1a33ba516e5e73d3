namespace LiveInsight.Ingestion;

/// <summary>
/// What retailers call their columns in English, French, German, Spanish, Portuguese, Italian and Dutch, as <see cref="Letters.Key"/>s.
/// The field's own name comes before these, and an earlier name beats a later one.
/// </summary>
internal static class ColumnNames
{
    public static readonly (Field Field, string Names)[] All =
    [
        (Field.Transaction, """
            transactionid transactionno transactionnumber txnid txnno txn transid transno trxid receiptnumber receiptno receiptid receipt
            invoiceno invoicenumber invoiceid invoice ordernumber orderno orderid orderref orderreference ordername saleid salesid
            salenumber saleno ticketnumber ticketno ticketid ticket billno billnumber billid checkid checknumber checkno basketid
            amazonorderid documentno documentnumber docno numeroticket noticket nticket numticket numerodeticket nodeticket numerocommande
            numerodecommande nocommande nodecommande commande numerofacture numerodefacture nofacture facture idtransaction
            numerodetransaction bonnummer bonnr bon belegnummer belegnr beleg rechnungsnummer rechnungsnr rechnung bestellnummer bestellnr
            auftragsnummer auftragsnr transaktionsid transaktionsnummer transaktion vorgang numerofactura numerodefactura nofactura
            factura numeropedido numerodepedido nopedido idpedido pedido folio idventa noventa numeroventa numerodeventa transaccion
            idtransaccion recibo boleta numerodopedido numerodavenda idvenda codigodavenda cupom numerodocupom cupomfiscal notafiscal nf
            nfe fatura nofatura talao transacao numeroscontrino nscontrino noscontrino scontrino numeroordine nordine idordine ordine
            fattura numerofattura transazione ndocumento numerodocumento bonnummer kassabon factuurnummer factuurnr ordernummer ordernr
            bestelnummer transactienummer transactieid transactie order
            """),
        (Field.Time, """
            timestamp datetime dateandtime transactiondatetime transactiontimestamp saledatetime orderdatetime eventtime occurredat soldat
            transactiondate txndate transdate saledate salesdate dateofsale solddate datesold orderdate invoicedate receiptdate billdate
            purchasedate dateofpurchase date transactiontime txntime saletime ordertime timeofday timeofsale purchasetime orderedat
            placedat purchasedat createdat createddate datecreated created createdtime ts seenat seentime countedat paidat datepaid
            paiddate closedat businessdate postingdate dateheure dateetheure horodatage datevente datedevente datecommande datedecommande
            datefacture dateticket heure zeitstempel zeitpunkt datumuhrzeit datumzeit verkaufsdatum belegdatum bondatum rechnungsdatum
            bestelldatum auftragsdatum datum uhrzeit zeit fechahora fechayhora fechaventa fechadeventa fechapedido fechadelpedido
            fechafactura fecha hora datahora dataehora datavenda datadavenda datadopedido datapedido dataemissao datadeemissao dataora
            dataeora datavendita dataordine datadocumento data ora orario horario datumtijd datumentijd verkoopdatum orderdatum
            besteldatum factuurdatum transactiedatum tijdstip tijd day jour tag dia giorno dag weekstart week month period hour
            """),
        (Field.TimeZone, "tz fuseauhoraire zeitzone zonahoraria fusohorario fusoorario tijdzone"),
        (Field.Store, """
            branchname branch storename storeid storeno storenumber storenbr storecode branchid branchcode shop shopname shopid outlet
            outletname outletid salesoutlet salesoutletid storelocation location locationname locationid site siteid restaurant
            shoppingmall magasin nommagasin codemagasin boutique pointdevente pdv etablissement succursale filiale filialname filialnummer
            filialnr filialid laden geschaft markt standort verkaufsstelle tienda idtienda nombretienda sucursal puntodeventa
            establecimiento local loja idloja codloja nomedaloja filial negozio puntovendita puntodivendita sede winkel winkelnaam
            winkelnummer filiaal vestiging locatie warehouse entrepot almacen magazzino magazijn
            """),
        (Field.Sku, """
            skuid skucode productsku itemsku variantsku stockcode productcode itemcode productid itemid productno productnumber itemno
            itemnumber itemnbr articleno articlenumber articleid articlecode partnumber plu ean ean13 upc gtin barcode asin codearticle
            codeproduit refarticle refproduit referenceproduit referencearticle codebarre codebarres artikelnummer artikelnr artnr
            produktnummer produktnr produktid codigoproducto codigodeproducto codigoarticulo codproducto codarticulo idproducto
            codigodebarras codigodoproduto codigoproduto codproduto idproduto codicearticolo codiceprodotto codart codarticolo idprodotto
            artikelcode productnummer streepjescode referencia codigo codice ref
            """),
        (Field.Product, """
            productname itemname item articlename article producttitle itemtitle menuitem productdetail itemdescription productdescription
            produit nomproduit nomduproduit designation libelle libellearticle libelleproduit artikelbezeichnung artikelname artikel
            produktname produkt bezeichnung producto nombreproducto nombredelproducto articulo produto nomedoproduto nomeproduto
            descricaodoproduto artigo prodotto nomeprodotto articolo descrizionearticolo descrizioneprodotto productnaam artikelnaam
            artikelomschrijving description title beschreibung descripcion concepto descricao descrizione omschrijving details
            """),
        (Field.Category, """
            productcategory categoryname itemcategory productline department dept departmentname productgroup itemgroup menugroup
            producttype itemtype family categoryid categorie famille rayon kategorie warengruppe produktgruppe artikelgruppe abteilung
            categoria familia departamento seccion rubro secao grupo reparto famiglia productgroep artikelgroep afdeling
            """),
        (Field.Brand, "brandname productbrand manufacturer marque fabricant marke hersteller marca fabricante marchio produttore merk fabrikant"),
        (Field.Quantity, """
            qty quantitysold qtysold soldqty soldquantity unitssold units quantityordered qtyordered orderedquantity orderquantity
            orderqty quantitypurchased transactionqty salesquantity salesqty saleqty itemssold unitsales numberofitems noofitems pieces
            pcs qnty quant quantite qte quantitevendue qtevendue qt menge anzahl anz stuck stueck stk stuckzahl verkaufsmenge absatz
            cantidad cant unidades uds cantidadvendida unidadesvendidas piezas quantidade qtd qtde quantidadevendida quantita qta pezzi
            quantitavenduta aantal hoeveelheid stuks aantalverkocht count
            """),
        (Field.UnitPrice, """
            priceperunit priceeach priceperitem unitsellingprice sellingprice saleprice salesprice price unitamount unitretail retailprice
            rate listprice mrp prixunitaire prixunit pu prixdevente prixvente prix tarif einzelpreis stuckpreis stueckpreis verkaufspreis
            vkpreis vk epreis preis preciounitario preciounidad precioporunidad preciounit punitario preciodeventa precioventa pvp precio
            precounitario precounit valorunitario valorunit vlunit vlrunit precodevenda preco prezzounitario prezzounit prezzodivendita
            prezzo stukprijs stuksprijs eenheidsprijs prijsperstuk verkoopprijs prijs
            """),
        (Field.Discount, """
            discounts discountamount discountamt discountvalue discountapplied disc promodiscount promotiondiscount remise remises
            montantremise reduction rabais rabatt rabattbetrag nachlass descuento descuentos dto dcto importedescuento desconto descontos
            valordesconto valordodesconto sconto sconti importosconto korting kortingsbedrag
            """),
        (Field.Tax, """
            taxes taxamount taxamt salestax vat vatamount gst gstamount hst tva montanttva taxe mwst mwstbetrag ust ustbetrag umsatzsteuer
            mehrwertsteuer steuer steuerbetrag steuern iva importeiva cuotaiva importoiva valoriva impuesto impuestos igv imposto impostos
            imposta imposte btw btwbedrag belasting
            """),
        (Field.Amount, """
            linetotal lineamount totalamount total totalprice totalsales totalsale totalvalue totalrevenue totalspent salesamount
            saleamount salesvalue salevalue sales revenue turnover extendedprice extprice extendedamount rowtotal transactionamount
            purchaseamount amountpaid totalpaid amt montanttotal montant prixtotal totalligne chiffredaffaires ca ventes gesamtpreis
            gesamtbetrag gesamtsumme gesamt betrag summe umsatz positionssumme zeilensumme gpreis erlos importetotal importe montototal
            monto preciototal totalventa totallinea ventas ingresos valortotal vltotal vlrtotal precototal valordavenda valorvenda
            montante vendas faturamento receita importototale importo totale totaleriga prezzototale incasso vendite fatturato ricavo
            totaalbedrag totaalprijs totaal regeltotaal bedrag omzet sum sale money value valeur wert valor valore waarde
            """),
        (Field.OrderTotal, """
            grandtotal invoicetotal receipttotal tickettotal transactiontotal baskettotal billtotal orderamount ordertotalamount
            ordervalue totalcommande totalticket totalfacture bonsumme belegsumme rechnungsbetrag bestellwert bestellsumme totalpedido
            totalfactura totaldopedido totaleordine totalescontrino totaledocumento ordertotaal bontotaal factuurbedrag
            """),
        (Field.OrderDiscount, "cartdiscount cartdiscountamount orderdiscountamount"),
        (Field.OrderTax, "ordertaxamount ordertotaltaxamount ordertotaltax"),
        (Field.Shipping, """
            shippingcost shippingfee shippingamount shippingtotal shippingprice ordershipping ordershippingamount deliveryfee
            deliverycharge postage freight fraisdeport fraisdelivraison livraison versand versandkosten envio gastosdeenvio frete portes
            spedizione spesedispedizione verzendkosten
            """),
        (Field.Tip, "tips tipamount gratuity pourboire trinkgeld propina gorjeta mancia fooi"),
        (Field.Currency, "currencycode ordercurrency ccy curr devise monnaie wahrung waehrung moneda divisa moeda valuta munteenheid"),
        (Field.Type, """
            transactiontype txntype saletype eventtype receipttype documenttype doctype invoicetype ordertype linetype isreturn isrefund
            typedetransaction typedoperation operation belegart belegtyp vorgangsart buchungsart transaktionstyp typ art tipodetransaccion
            tipodocumento tipodeoperacion tipodetransacao tipooperazione tipo operacion operacao operazione causale transactietype soort
            """),
        (Field.Status, """
            orderstatus financialstatus paymentstatus transactionstatus salestatus void voided isvoid cancelled canceled iscancelled
            statut etat bestellstatus storniert estado estatus situacao stato
            """),
        (Field.Payment, """
            paymentmethod paymenttype paymentmode paymentmethodtitle methodofpayment modeofpayment paymethod paytype tender tendertype
            cashtype paidby paiement modedepaiement moyendepaiement reglement modedereglement zahlungsart zahlart zahlungsmethode
            zahlungsmittel zahlungsweise zahlung formadepago metododepago mediodepago formapago metodopago pago formadepagamento
            formapagamento meiodepagamento metododepagamento pagamento metododipagamento modalitadipagamento tipopagamento betaalmethode
            betaalwijze betaalmiddel betaling
            """),
        (Field.Seller, """
            sellerid staffid employeeid cashierid clerkid salespersonid operatorid sellername cashier staff employee clerk salesperson
            salesrep vendeur caissier verkaufer kassierer bediener vendedor cajero operador venditore cassiere operatore verkoper
            medewerker kassamedewerker
            """),
        (Field.Customer, """
            customerid customerno customernumber customercode customerkey custid custno clientid clientno memberid memberno userid buyerid
            idclient codeclient numeroclient noclient kundennummer kundennr kundenid kdnr idcliente codigocliente codcliente
            codigodocliente codicecliente klantnummer klantnr klantid client kunde cliente klant
            """),
        (Field.Segment, """
            customersegment customertype customergroup clienttype segmentclient typeclient kundengruppe kundensegment kundentyp segmento
            tipocliente tipodecliente klantgroep klanttype klantsegment
            """),
        (Field.Loyalty, "loyaltycard loyaltytier loyaltystatus loyaltymember membership fidelite cartefidelite kundenkarte fidelidad "
            + "fidelidade fedelta klantenkaart"),
        (Field.City, "storecity town shippingcity shipcity billingcity ville stadt ort ciudad localidad cidade citta comune stad plaats "
            + "woonplaats"),
        (Field.Country, "countryregion countrycode countryname storecountry shippingcountry shipcountry billingcountry pays land pais "
            + "paese nazione"),
        (Field.Holiday, "isholiday holidayflag ferie feiertag festivo feriado feestdag"),
        (Field.OnHand, """
            stocklevel stockonhand quantityonhand qtyonhand onhandqty instock unitsinstock quantityinstock stockquantity stockqty
            currentstock availablestock stock inventorylevel inventory stockactuel quantiteenstock bestand lagerbestand existencias
            inventario estoque giacenza scorta voorraad
            """),
        (Field.Received, "quantityreceived qtyreceived receivedqty unitsreceived quantiterecue wareneingang recibido recebido ricevuto ontvangen"),
        (Field.ReorderLevel, """
            reorderpoint minstock minimumstock seuil stockminimum meldebestand mindestbestand stockminimo puntodepedido estoqueminimo
            scortaminima minimumvoorraad
            """),
        (Field.OnHand, "closingstock closingbalance closingquantity closingqty closingcount closinginventory"),
        (Field.OnOrder, "qtyonorder quantityonorder unitsonorder onorderqty incoming"),
        (Field.Bin, "binlocation binname bincode storagelocation"),
        (Field.Store, "fromstore fromlocation frombranch fromwarehouse sourcestore sourcelocation originlocation"),
        (Field.ToStore, "tolocation tobranch towarehouse destinationstore destinationlocation"),
        (Field.Transferred, "transferqty transferquantity qtytransferred quantitytransferred"),
        (Field.LeadDays, "leadtime leadtimedays"),
        (Field.PackSize, "casesize casepack caseqty unitspercase unitsperpack ordermultiple"),
        (Field.MinOrder, "moq minimumorder minorderqty minimumorderquantity"),
        (Field.Promotion, "promo onpromotion onpromo ispromo promotionname promoname campaign"),
        (Field.Until, "enddate validto validuntil"),
        (Field.Time, "startdate validfrom"),
        (Field.UnitPrice, "promoprice promotionprice"),
        (Field.Device, "mac macaddress clientmac devicemac deviceid devicehash wifiid"),
        (Field.Venue, "venueid venuename mall site store"),
        (Field.Zone, "zoneid zonename"),
        (Field.Area, "areaid areaname"),
        (Field.Sensor, "sensorid sensoruid apmac accesspoint"),
        (Field.Latitude, "lat"),
        (Field.Longitude, "lon lng long"),
        (Field.Rssi, "signal signalstrength"),
        (Field.Dwell, "dwelltime dwellseconds"),
        (Field.StoreType, "type format storeformat typ tipo"),
        (Field.Size, "storesize storesquarefeet squarefeet sqft floorarea surface flache superficie oppervlakte"),
    ];

    /// <summary>Words that stand before or after a name, and what they say of a sum of money.</summary>
    public static readonly (Marks Marks, string Words)[] Qualifiers =
    [
        (Marks.WithTax, "includingtax inclusivetax incltax inctax inclvat incvat inclgst incgst withtax withvat aftertax ttc inklmwst "
            + "inklust brutto coniva comiva "
            + "ivaincl ivaincluido ivainclusa ivato inclbtw inclusiefbtw incl inkl"),
        (Marks.BeforeTax, "excludingtax excltax extax exclvat exvat exclgst exgst withouttax withoutvat beforetax pretax horstaxes "
            + "horstaxe ht exklmwst ohnemwst siniva "
            + "semiva senzaiva ivaesclusa exclbtw exbtw exclusiefbtw excl exkl"),
        (Marks.BeforeDiscount, "beforediscount beforediscounts avantremise vorrabatt"),
        (Marks.AfterDiscount, "afterdiscount afterdiscounts apresremise nachrabatt discounted"),
        (Marks.Gross, "gross brut bruto lordo"),
        (Marks.Net, "netto neto net liquido"),
        (Marks.Rate, "percentage percent pct rate tauxde taux satz prozent porcentaje tasa tipo percentual taxa aliquota percentuale perc tarief"),
        (Marks.Cents, "incents cents centimes centavos pence minorunits"),
        (Marks.None, "lineitem line item product total ligne linea riga ineur ineuro eneur eur euro dollars usd gbp chf inr brl mxn cad "
            + "aud jpy sek nok dkk pln utc local "
            + "payload data after value order sale"),
    ];

    /// <summary>Whole names for a line total that say how far it is on the way to what was billed.</summary>
    public static readonly (Marks Marks, string Words)[] MarkedTotals =
    [
        (Marks.BeforeTax, "baseimponible imponibile taxablevalue taxableamount ht"),
        (Marks.AfterDiscount, "finalamount finaltotal finalprice"),
        (Marks.Subtotal, "subtotal soustotal zwischensumme subtotale subtotaal"),
        (Marks.WithTax, "brutto ttc"),
        (Marks.Gross, "gross bruto lordo"),
        (Marks.Net, "net netto neto"),
    ];
}
